(** [hand_up] does what its model does. *)

From TreeCVRP Require Export Python.Run Sweep.Vertex Generated.schedules_sweep.

Section HandUp.
  Context {I : instance} (I_valid : valid I).
  Notation Q := (capacity I).
  Let Q_positive := capacity_positive I I_valid.

  Lemma hand_up_returns a s p vertex length demand :
    0 <= a -> 0 <= length -> 0 <= demand -> pile_holds Q a p -> apart (branches p) ->
    returns (fun fuel => py_hand_up fuel (of_run Q s) (of_pile Q p) (of_vertex vertex) (VInt length)
                                    (VInt demand) (VInt a))
            (let '(s', handed) := hand_up Q a s p vertex length demand in
             (of_forest Q handed, of_run Q s')).
  Proof.
    intros deep has_length has_demand holds once.
    pose proof (pile_shapes I_valid a p holds) as shape.
    assert (all : Forall signs (branches p)).
    { eapply Forall_impl, (pile_climbable a p holds). apply (climbable_signs Q_positive). }
    destruct holds as (_ & few & held). apply runs_returns. unfold hand_up, of_pile.
    pose proof (branch_over_returns Q (Z.of_nat vertex) length (branches p) Q_positive) as built.
    pose proof (label_returns Q (branches p)) as labels.
    destruct (label (branches p)) as [[inner first second]|] eqn:labelled.
    - pose proof (branch_over_returns Q (Z.of_nat vertex) length [inner] Q_positive).
      pose proof (short_chain_returns Q a (of_node Q inner) first second).
      destruct p as [[|y [|z [|]]] [chain|]]; try contradiction few; try discriminate labelled.
      pose proof (is_short_returns Q a (Level inner first second)) as short.
      pose proof (can_unzip_returns Q (Z.of_nat vertex) length [chain; Tip y; Tip z] Q_positive).
      cbn [branches is_empty pile_leaves pile_chain map app Steps.Model.inner second_leaf] in *.
      destruct (_ =? _) eqn:unzips; [execute_checks; try easy; now apply Z.eqb_eq|].
      destruct (_ && _) eqn:is_short; [|now execute].
      destruct shape as [?%Z.eqb_eq|(? & ? & ? & [= <- <- <-] & fits)]; [cbn in *; congruence|].
      assert (inner = chain /\ (first = y /\ second = z \/ first = z /\ second = y))
        as (-> & either).
      { destruct chain; [now destruct held|]. revert labelled. unfold label, rank. cbn.
        compare_cases; intros [= <- <- <-]; auto. }
      assert (is_met (fun fuel => py_short_chain_preconditions fuel
                                    (of_level Q (Level chain first second)) (VInt a) (VInt Q))).
      { destruct (label_spec _ _ _ _ labelled) as (_ & ? & _).
        apply (short_chain_passes Q_positive); try assumption; try lia;
          destruct either as [(-> & ->)|(-> & ->)]; unfold level_fits in *; try lia;
          from_tally once. }
      execute_checks; try easy; [exact (Forall_inv all) | from_tally once].
    - destruct p as [[|y [|z [|]]] [chain|]]; try contradiction few; cbn [pile_leaves pile_chain].
      5: { destruct chain; [now destruct held|]. revert labelled. unfold label, rank. cbn.
           now compare_cases. }
      all: destruct shape as [unzips|(? & ? & ? & [=] & _)].
      all: execute_checks; try easy; try exact (Forall_inv all);
        cbn; repeat compare_cases; easy || lia.
  Qed.
End HandUp.
