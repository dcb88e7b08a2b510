(** What every part of the sweep must account for, and how such accounts combine. *)

From TreeCVRP Require Export Sweep.Placement Sweep.Model.

Definition spent s := sum stated_cost (taken s).
Definition all_visits s := visits (flat_map tours (taken s)).

Section Accounts.
  Context {I : instance} (I_valid : valid I).
  Notation Q := (capacity I).

  (** At depth a, the run goes from s to s' while the siblings [before] become [after]. *)
  Record accounts a s (before : forest) s' (after : forest) : Prop := {
    (* Each full load served is worth 2a of LB on the edges above. *)
    pays : exists loads, loads * Q + sum demand_of after <= sum demand_of before /\
      3 * spent s' + 4 * sum (bound Q) after <=
      3 * spent s + 4 * sum (bound Q) before + 8 * a * loads;
    tracks : exists vs, all_visits s' = all_visits s ++ vs /\
      moves (next_name s) (flat_map leaves_of before) vs (next_name s') (flat_map leaves_of after);
    stays : forall u, span I 0 [u] <= a ->
      Forall (placed I u) before -> Forall (honest I) (taken s) ->
      Forall (placed I u) after /\ Forall (honest I) (taken s') }.

  Lemma safe_accounts a s s' before after :
    taken s' = taken s -> sum demand_of after = sum demand_of before ->
    sum (bound Q) after = sum (bound Q) before ->
    moves (next_name s) (flat_map leaves_of before) [] (next_name s') (flat_map leaves_of after) ->
    (forall u, Forall (placed I u) before -> Forall (placed I u) after) ->
    accounts a s before s' after.
  Proof.
    intros same ? ? ? ?. split; unfold spent, all_visits; rewrite same; auto.
    - exists 0. lia.
    - exists []. now rewrite app_nil_r.
  Qed.

  Lemma tour_set_accounts loads a s set before after :
    loads * Q + sum demand_of after <= sum demand_of before ->
    3 * stated_cost set + 4 * sum (bound Q) after <= 4 * sum (bound Q) before + 8 * a * loads ->
    moves (next_name s) (flat_map leaves_of before) (visits (tours set))
          (next_name s) (flat_map leaves_of after) ->
    (forall u, span I 0 [u] <= a -> Forall (placed I u) before ->
               Forall (placed I u) after /\ honest I set) ->
    accounts a s before (emit set s) after.
  Proof.
    intros ? ? ? placement. split; unfold spent, all_visits, visits; cbn [emit taken next_name].
    - exists loads. rewrite sum_app. cbn. lia.
    - exists (visits (tours set)). rewrite !flat_map_app. cbn. now rewrite app_nil_r.
    - intros u ? (? & ?)%placement ?; auto. rewrite Forall_app. auto.
  Qed.

  Lemma accounts_nothing a s F : accounts a s F s F.
  Proof. apply safe_accounts; auto. now apply moves_rearrange. Qed.

  Lemma accounts_then {a s s' s'' before between after} :
    accounts a s before s' between -> accounts a s' between s'' after ->
    accounts a s before s'' after.
  Proof.
    intros [(k & ?) (vs & seen & ?) first] [(k' & ?) (vs' & seen' & ?) second]. split.
    - exists (k + k'). lia.
    - exists (vs ++ vs'). rewrite seen', seen, app_assoc. eauto using moves_then.
    - intros u ? ? ?. destruct (first u); auto.
  Qed.

  Lemma accounts_operate {a s s' before after} :
    accounts a s before s' after -> accounts a s before (operate s') after.
  Proof. now intros []. Qed.

  Lemma accounts_among others {a s s' before after} all all' :
    accounts a s before s' after ->
    Permutation all (before ++ others) -> Permutation all' (after ++ others) ->
    accounts a s all s' all'.
  Proof.
    intros [(k & ?) (vs & ? & moved) placement] order order'. split.
    - exists k. rewrite !(sum_permutation _ _ _ order), !(sum_permutation _ _ _ order'), !sum_app.
      lia.
    - exists vs. split; auto.
      apply (moves_among (flat_map leaves_of others) _ _ _ _ _ _ _ moved);
        rewrite <- flat_map_app; now apply Permutation_flat_map.
    - intros u ?. rewrite order, order', !Forall_app. intros (? & ?) ?.
      destruct (placement u); auto.
  Qed.

  (** What is accounted for at a vertex is accounted for at its parent. *)
  Lemma accounts_within {a s s' children children'} name length :
    0 <= length -> accounts (a + length) s children s' children' ->
    accounts a s [Branch name length children] s' [Branch name length children'].
  Proof.
    intros ? [(k & fall & ?) moved placement]. split; cbn; rewrite ?app_nil_r; auto.
    - exists k. split; [lia|].
      apply (traffic_falls (capacity_positive I I_valid)),
        (Z.mul_le_mono_nonneg_l _ _ length) in fall;
        lia.
    - intros u ? at_u%Forall_inv ?. inversion_clear at_u as [|v].
      pose proof (span_via I_valid 0 u [v]). destruct (placement v); auto; [lia|].
      eauto using placed_branch.
  Qed.
End Accounts.
Arguments accounts : clear implicits.
