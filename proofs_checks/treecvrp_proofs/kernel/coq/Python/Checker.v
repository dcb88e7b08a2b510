(** The checker accepts exactly the feasible solutions, and computes their cost, LB and the 4/3
    test. Vertices, counts and amounts are any integers. *)

From TreeCVRP Require Export Python.Deciding Python.Judge.

Lemma is_feasible_decides cost bound faults :
  decides (fun fuel => py_is_feasible fuel (VNamed c_Verdict [cost; bound; VTuple faults]))
          (faults = []).
Proof. apply runs_decides. destruct faults; execute; eexists; now split. Qed.

Lemma is_within_bound_decides cost bound faults :
  decides (fun fuel => py_is_within_bound fuel (VNamed c_Verdict [VInt cost; VInt bound; faults]))
          (3 * cost <= 4 * bound).
Proof. apply runs_decides. execute. eexists. split; [reflexivity | apply Z.leb_le]. Qed.

Lemma of_route_as_claim routes : map of_route routes = map (of_claim KTuple) (map as_claim routes).
Proof.
  rewrite map_map. apply map_ext. intros [count deliveries]. unfold of_route, of_claim. cbn.
  rewrite map_map. do 4 f_equal. apply map_ext. now intros [].
Qed.

Section Checker.
  Context (ids : list val) (length_places demand_places : val) I (I_valid : valid I).
  Notation encoded := (of_instance ids length_places demand_places I).

  (** Of routes from anywhere, in lists or tuples, it accepts just those that are feasible. *)
  Theorem checker_accepts_exactly_the_feasible outer inner claims :
    are_readable claims ->
    exists verdict,
      returns (fun fuel => py_judge fuel encoded (VSeq outer (map (of_claim inner) claims)))
              verdict /\
      decides (fun fuel => py_is_feasible fuel verdict)
              (exists routes, claims = map as_claim routes /\ feasible I routes).
  Proof.
    intros readable. eexists. split; [now apply judge_returns|].
    eapply decides_iff, is_feasible_decides. symmetry. apply no_faults.
  Qed.

  (** On any routes through the instance's vertices, each part of the verdict is right. *)
  Theorem checker_is_exact kind routes :
    (forall count deliveries v amount,
       In (count, deliveries) routes -> In (v, amount) deliveries -> (v < size I)%nat) ->
    exists verdict,
      returns (fun fuel => py_judge fuel encoded (VSeq kind (map of_route routes))) verdict /\
      attr_cost verdict = Some (VInt (cost I routes)) /\
      attr_lower_bound verdict = Some (VInt (lower_bound I)) /\
      decides (fun fuel => py_is_feasible fuel verdict) (feasible I routes) /\
      decides (fun fuel => py_is_within_bound fuel verdict)
              (3 * cost I routes <= 4 * lower_bound I).
  Proof.
    intros in_tree. rewrite of_route_as_claim.
    assert (readable : are_readable (map as_claim routes)).
    { intros count stops x amount ([? deliveries] & [= <- <-] & ?)%in_map_iff.
      intros ([v ?] & [= <- <-] & ?)%in_map_iff. left. now eexists. }
    pose proof (judge_returns I_valid ids length_places demand_places kind KTuple _ readable)
      as judged.
    rewrite known_as_claim in judged by assumption.
    eexists. splits; [exact judged | reflexivity | reflexivity | | apply is_within_bound_decides].
    eapply decides_iff, is_feasible_decides. rewrite no_faults. split; [eauto|].
    intros (others & same%(f_equal (map (known_route I))) & others_feasible).
    rewrite !known_as_claim in same; [now subst | | assumption].
    intros count deliveries v amount (_ & _ & allowed)%others_feasible. apply allowed.
  Qed.
End Checker.
