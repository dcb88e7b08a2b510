(** The checker on an instance in a finer unit, and the test of a certificate's closing line. *)

From TreeCVRP Require Export Python.Checker Instances.Finer.

Lemma confirms_decides cost bound faults total least :
  decides (fun fuel => py_confirms fuel (VNamed c_Verdict [VInt cost; VInt bound; VTuple faults])
                                   (VInt total) (VInt least))
          (faults = [] /\ cost <= total /\ least = bound /\ 3 * total <= 4 * least).
Proof.
  apply runs_decides. destruct faults; execute; eexists; (split; [reflexivity|]).
  all: rewrite ?Z.leb_le; intuition (discriminate || lia).
Qed.

Section Finer.
  Context (ids : list val) (length_places demand_places : val) (k : Z) (I : instance).
  Context (outer inner : sequence_kind) (claims : list claim).
  Notation encoded := (of_instance ids length_places demand_places (finer k I)).
  Notation judged := (fun fuel => py_judge fuel encoded (VSeq outer (map (of_claim inner) claims))).

  Lemma finer_verdict :
    0 < k -> valid I -> are_readable claims ->
    returns judged (VNamed c_Verdict [VInt (cost I (map (known_route I) claims));
                                      VInt (lower_bound I); VTuple (faults (finer k I) claims)]).
  Proof.
    intros. rewrite <- (finer_lower_bound k), <- (finer_cost k) by assumption.
    apply (judge_returns (I := finer k I)); auto using finer_valid.
  Qed.

  Lemma finer_is_judged :
    0 < k -> valid I -> are_readable claims ->
    exists verdict,
      returns judged verdict /\
      attr_cost verdict = Some (VInt (cost I (map (known_route I) claims))) /\
      attr_lower_bound verdict = Some (VInt (lower_bound I)) /\
      decides (fun fuel => py_is_feasible fuel verdict)
              (exists routes, claims = map as_claim routes /\ feasible (finer k I) routes).
  Proof.
    intros. eexists. splits; [now apply finer_verdict | reflexivity | reflexivity |].
    eapply decides_iff, is_feasible_decides. symmetry. apply no_faults.
  Qed.

  Lemma finer_is_confirmed total least :
    0 < k -> valid I -> are_readable claims ->
    exists verdict,
      returns judged verdict /\
      decides (fun fuel => py_confirms fuel verdict (VInt total) (VInt least))
              (exists routes, claims = map as_claim routes /\ feasible (finer k I) routes /\
                 cost I routes <= total /\ least = lower_bound I /\ 3 * total <= 4 * least).
  Proof.
    intros. eexists. split; [now apply finer_verdict|].
    eapply decides_iff, confirms_decides. rewrite no_faults.
    assert (known : forall routes, feasible (finer k I) routes ->
                                   map (known_route I) (map as_claim routes) = routes).
    { intros routes fine. apply known_as_claim.
      intros count deliveries v amount (_ & _ & allowed)%fine. apply allowed. }
    split.
    - intros (routes & -> & fine & rest). rewrite (known _ fine). eauto.
    - intros ((routes & -> & fine) & rest). rewrite (known _ fine) in rest. eauto.
  Qed.
End Finer.
