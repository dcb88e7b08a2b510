(** [admit], [absorb], [hand_up], [as_pile] and [finish] do what their models do. *)

From TreeCVRP Require Export Python.Steps Python.Cascade Sweep.FirstChild.
From TreeCVRP Require Export Generated.schedules_sweep.

Definition of_run Q s := VRun (VInt Q) (next_name s) (map of_tour_set (taken s)).
Definition of_pile Q p :=
  VTuple [VTuple (map of_leaf (pile_leaves p));
          match pile_chain p with Some chain => of_node Q chain | None => VNone end].

Lemma collects_tour_set Q s set :
  Py.collect_if true (of_run Q s) (of_tour_set set) = Some (of_run Q (emit set s)).
Proof. unfold of_run. cbn. now rewrite map_app. Qed.
Lemma collects_nothing Q s result : Py.collect_if false (of_run Q s) result = Some (of_run Q s).
Proof. reflexivity. Qed.
Lemma gives_name Q s :
  Py.next_name (of_run Q s) = Some (VInt (next_name s), of_run Q (use_name s)).
Proof. reflexivity. Qed.

Lemma collects_only_sets set :
  returns (fun fuel => py_Run_collects fuel (of_tour_set set)) (VBool true).
Proof. now exists O. Qed.
Lemma collects_no_leaf x : returns (fun fuel => py_Run_collects fuel (of_leaf x)) (VBool false).
Proof. exists O. now destruct x. Qed.
Lemma collects_no_node Q b : returns (fun fuel => py_Run_collects fuel (of_node Q b)) (VBool false).
Proof. exists O. now destruct b as [[]|]. Qed.
Lemma collects_no_forest Q T :
  returns (fun fuel => py_Run_collects fuel (of_forest Q T)) (VBool false).
Proof. now exists O. Qed.

#[global] Hint Resolve collects_tour_set collects_nothing gives_name collects_only_sets
  collects_no_leaf collects_no_node collects_no_forest hang_returns prune_returns splice_returns
  unzip_returns group_returns unite_returns peel_returns three_leaves_near_returns
  three_leaves_far_returns root_branch_returns root_chain_returns sibling_chains_returns : python.

Section Piles.
  Context {Q : Z} (Q_positive : 0 < Q).

  Lemma three_leaves_returns a s x y z :
    returns (fun fuel => py_Run_three_leaves fuel (of_run Q s)
                           (VTuple [of_leaf x; of_leaf y; of_leaf z]) (VInt a))
            (of_tour_set (three_leaves Q a x y z), of_run Q (emit (three_leaves Q a x y z) s)).
  Proof.
    apply runs_returns. unfold three_leaves. execute; try reflexivity; compare_cases; easy || lia.
  Qed.

  Lemma tuck_returns a s chain x :
    is_long_at Q a chain ->
    returns (fun fuel => py__tuck fuel (of_run Q s) (of_node Q chain) (of_leaf x))
            (of_node Q (tuck chain x), of_run Q s).
  Proof.
    intros ([|? name length children inner first second labelled] & ?); [discriminate|].
    pose proof (label_returns Q children) as labels. rewrite labelled in labels.
    pose proof (slide_returns Q name length children (Tip x) Q_positive) as slides.
    pose proof (branch_over_returns Q name length
                  [inner; Tip (unite first x); Tip second] Q_positive).
    apply runs_returns. unfold tuck. cbn [Definitions.children]. rewrite labelled. now execute.
  Qed.

  Lemma admit_returns a s p b :
    pile_holds Q a p -> may_wait Q a b ->
    returns (fun fuel => py_admit fuel (of_run Q s) (of_pile Q p) (of_node Q b) (VInt a))
            (let '(s', p', again) := receive Q a s p b in
             (VTuple [of_pile Q p'; of_forest Q again], of_run Q s')).
  Proof.
    intros (_ & few & held) waits. apply runs_returns. unfold of_pile, of_forest.
    destruct b as [x|name length children].
    - pose proof (three_leaves_returns a s) as three.
      destruct p as [[|y [|z [|]]] [chain|]]; try contradiction few;
        cbn [receive meet pile_leaves pile_chain of_node map] in *;
        try pose proof (tuck_returns a s chain x held);
        execute; repeat compare_cases; try lia; cbn [pile_leaves pile_chain];
        now rewrite ?map_map.
    - destruct p as [leaves [chain|]]; cbn [receive pile_leaves pile_chain] in *.
      + destruct held. pose proof (eq_refl : is_branch (Branch name length children) = true).
        now execute.
      + execute. now rewrite map_map.
  Qed.

  (** The inner loop admits what was sent back, and leaves the [later] branches to the outer. *)
  Lemma absorb_loop a s p all s' p' later (post : _ -> Prop) :
    absorbs Q a s p all s' p' ->
    (forall s1 p1, absorbs Q a s1 p1 later s' p' ->
                   post (inl (of_run Q s1, of_pile Q p1, of_forest Q []))) ->
    forall waiting, all = waiting ++ later ->
    loops (fun fuel => py_absorb_loop2 fuel (VInt a))
          (of_run Q s, of_pile Q p, of_forest Q waiting) post.
  Proof.
    unfold of_forest. intros absorbed.
    induction absorbed as [|s p b others s' p' again ? ? holds waits received rest IH];
      intros finished [|? waiting]; cbn [app map]; try discriminate.
    1, 2: intros <-; turn; apply finished; econstructor; eassumption.
    intros [= <- ->]. pose proof (admit_returns a s p b holds waits) as admits.
    rewrite received in admits. specialize (IH finished (again ++ waiting) (app_assoc _ _ _)).
    rewrite map_app in IH. turn. exact IH.
  Qed.

  Lemma absorb_returns a s p waiting s' p' :
    absorbs Q a s p waiting s' p' ->
    returns (fun fuel => py_absorb fuel (of_run Q s) (of_pile Q p) (of_forest Q waiting) (VInt a))
            (of_pile Q p', of_run Q s').
  Proof.
    intros absorbed. apply runs_returns. execute. revert s p absorbed.
    induction waiting as [|b later IH]; intros s p;
      inversion_clear 1 as [|? ? ? ? ? ? again ? ? holds waits received rest]; [now execute|].
    pose proof (admit_returns a s p b holds waits) as admits. rewrite received in admits.
    execute. apply (absorb_loop _ _ _ _ _ _ later _ rest); [|reflexivity].
    intros. execute. now apply IH.
  Qed.

  Lemma as_pile_returns p :
    is_at_rest (Q := Q) p ->
    returns (fun fuel => py_as_pile fuel (of_forest Q (branches p))) (of_pile Q p).
  Proof.
    intros (_ & few & held). apply runs_returns.
    destruct p as [[|y [|z [|]]] [[]|]]; try contradiction few; try discriminate held; now execute.
  Qed.

  Lemma hand_up_returns a s p vertex length demand :
    pile_holds Q a p ->
    returns (fun fuel => py_hand_up fuel (of_run Q s) (of_pile Q p) (of_vertex vertex) (VInt length)
                                    (VInt demand) (VInt a))
            (let '(s', handed) := hand_up Q a s p vertex length demand in
             (of_forest Q handed, of_run Q s')).
  Proof.
    intros (_ & few & held). apply runs_returns. unfold hand_up, of_pile.
    pose proof (branch_over_returns Q (Z.of_nat vertex) length (branches p) Q_positive) as built.
    pose proof (label_returns Q (branches p)) as labels.
    destruct (label (branches p)) as [[inner first second]|] eqn:labelled.
    - pose proof (branch_over_returns Q (Z.of_nat vertex) length [inner] Q_positive).
      pose proof (short_chain_returns Q a (of_node Q inner) first second).
      destruct p as [[|y [|z [|]]] [chain|]]; try contradiction few; try discriminate labelled.
      pose proof (is_short_returns Q a (Level inner first second)) as short.
      pose proof (can_unzip_returns Q (Z.of_nat vertex) length [chain; Tip y; Tip z] Q_positive).
      cbn [branches is_empty pile_leaves pile_chain map app Steps.Model.inner second_leaf] in *.
      destruct (_ =? _), (_ && _); now execute.
    - destruct p as [[|y [|z [|]]] [chain|]]; try contradiction few;
        cbn [pile_leaves pile_chain]; try now execute.
      destruct chain; [now destruct held|]. revert labelled. unfold label, rank. cbn.
      now compare_cases.
  Qed.

  Lemma finish_returns s p :
    pile_holds Q 0 p ->
    returns (fun fuel => py_finish fuel (of_run Q s) (of_pile Q p))
            (VNone, of_run Q (finish Q s p)).
  Proof.
    intros (_ & few & held). apply runs_returns. unfold of_pile.
    destruct p as [[|y [|z [|]]] [chain|]]; try contradiction few; destruct held;
      cbn [pile_leaves pile_chain]; now execute.
  Qed.
End Piles.
