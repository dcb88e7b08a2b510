(** Lemma 6 on the model: until its root is settled, a simplified tree has a minimally unsettled
    branch, and a case takes some of that branch's children. *)

From TreeCVRP Require Export Paper.Structure Paper.ChainTours Termination.Counting.

(** ** A branch in its tree *)

Lemma stands_simplified {Q b a T} : stands_in b a T -> simplified Q T -> simplified Q [b].
Proof. induction 1; eauto using simplified_member, simplified_children. Qed.

Lemma children_can_be_replaced {b a T before others} after :
  stands_in b a T -> is_branch b = true -> Permutation (children b) (before ++ others) ->
  exists T', replaces before after (a + stem b) T T'.
Proof.
  intros stands branch order.
  induction stands as [T member|a above T member stands (inside & change)];
    apply in_split in member as (earlier & later & ->).
  - destruct b as [|name length siblings]; [discriminate|]. rewrite Z.add_comm.
    eexists. now apply replaces_within, (replaces_here _ _ others).
  - destruct above; [now inversion stands|]. rewrite <- Z.add_assoc.
    eexists. apply replaces_within, change.
Qed.

Lemma case_takes_children {Q a b before} :
  case_takes Q a b before ->
  is_branch b = true /\ exists others, Permutation (children b) (before ++ others).
Proof.
  intros taken. split.
  - destruct b; [|reflexivity].
    now destruct taken as [? ? ? order|? ? ? ? order|? ? ? ? order]; apply Permutation_nil in order.
  - destruct taken as [? ? others|? ? ? others|? inner ? ? order]; [now exists others..|].
    exists [inner]. rewrite order. rearrange.
Qed.

Section Iteration.
  Context (Q : Z) (Q_positive : 0 < Q).

  (** What Lemma 8 starts from. *)
  Lemma unsettled_leaves_are_heavy a b x y z others :
    simplified Q [b] -> minimally_unsettled Q a b ->
    Permutation (children b) (Tip x :: Tip y :: Tip z :: others) -> are_heavy Q x y z.
  Proof.
    intros simple (unsettled & lower) order. unfold are_heavy.
    splits; try (apply (simplified_children simple); rewrite order; cbn; auto).
    destruct (three_leaves_of Q_positive simple order) as [two|]; [|assumption].
    destruct unsettled. right. split; [eauto|].
    destruct (chain_long_or_short a 2 b two lower) as [|(some_branch & _)]; [assumption|].
    apply existsb_exists in some_branch as (c & member & ?).
    pose proof (chain_has_three_children _ _ _ two) as three.
    rewrite order in three, member. destruct others; [|discriminate].
    now destruct member as [<-|[<-|[<-|[]]]].
  Qed.

  (** What Lemma 9 starts from. *)
  Lemma short_chain_top a p b inner y z :
    chain Q p b -> is_short a b -> Permutation (children b) [inner; Tip y; Tip z] ->
    is_light Q y /\ is_light Q z /\ Q < leaf_demand y + leaf_demand z /\
    a + stem b <= leaf_length y /\ a + stem b <= leaf_length z.
  Proof.
    intros whole (_ & far) order. destruct (chain_top Q_positive whole order) as (fits & _).
    destruct (level_leaves_light Q_positive _ _ _ fits).
    splits; try assumption; [apply fits|..]; apply far; rewrite order; cbn; auto.
  Qed.

  Lemma some_case_takes a b :
    simplified Q [b] -> minimally_unsettled Q a b -> exists before, case_takes Q a b before.
  Proof.
    intros simple minimal.
    destruct (cases_exhaustive Q_positive a b simple minimal)
      as [(c & c' & others & order & long & long')|
          [(x & y & z & others & order & _)|(p & whole & short)]].
    - eauto using two_long_chains.
    - eauto using any_three_leaves.
    - assert (exists inner y z, Permutation (children b) [inner; Tip y; Tip z])
        as (inner & y & z & order) by (inversion whole; eauto).
      destruct (Z.le_ge_cases (leaf_length z) (leaf_length y)); [eauto using top_of_short_chain|].
      exists [Tip z; Tip y]. apply (top_of_short_chain _ _ _ p inner); try assumption.
      rewrite order. rearrange.
  Qed.

  Lemma case_is_unsettled a b : simplified Q [b] -> one_of_three_cases Q a b -> ~ settled Q a b.
  Proof.
    intros simple case [one|((p & whole) & long)].
    - apply (no_condense _ _ (proj1 simple) b (in_eq _ _)); [|assumption].
      destruct b; [|reflexivity].
      destruct case as [(? & ? & ? & order & _)|[(? & ? & ? & ? & order & _)|(_ & _ & [=] & _)]];
        now apply Permutation_nil in order.
    - destruct case as [(c & c' & others & order & ((? & first) & _) & ((? & second) & _))|
                        [(x & y & z & others & order & heavy)|(_ & _ & short)]].
      + assert (exists inner y z, Permutation [inner; Tip y; Tip z] (c :: c' :: others))
          as (inner & y & z & places).
        { setoid_rewrite <- order. inversion whole; eauto using Permutation_sym. }
        apply chain_shape in first as (_ & first & _), second as (_ & second & _).
        revert first second.
        now apply (two_of_three (fun c c' => is_branch c = true -> is_branch c' <> true) places).
      + destruct whole as [b ? ? ? _ _ shape (_ & fit)|p b inner ? ? _ _ shape smaller _];
          rewrite order in shape;
          (destruct others; [|now apply Permutation_length in shape]).
        * apply (sum_permutation demand_of) in shape. cbn in shape. lia.
        * assert (member : In inner [Tip x; Tip y; Tip z]) by (rewrite shape; now left).
          apply chain_shape in smaller. now destruct member as [<-|[<-|[<-|[]]]].
      + now inversion long.
  Qed.

  (** Go down through unsettled branches, as far as there are any. *)
  Lemma settled_or_minimal T : forall a,
    (forall b, In b T -> simplified Q [b]) ->
    (forall b, In b T -> settled Q a b) \/
    exists b depth, stands_in b depth T /\ minimally_unsettled Q (a + depth) b.
  Proof.
    assert (beside : forall b depth c T, stands_in b depth T -> stands_in b depth (c :: T))
      by (destruct 1; [apply at_the_root | apply further_down]; auto with datatypes).
    induction T as [|x T IH|name length inside T IH_inside IH] using forest_induction;
      intros a simple; [now left|..];
      (destruct (IH a) as [later|(b & depth & stands & minimal)];
         [auto with datatypes| |right; now eauto]);
      specialize (simple _ (in_eq _ _)).
    - left. intros b [<-|]; [|auto]. left. apply (light_traffic Q_positive), simple. now left.
    - destruct (IH_inside (a + length)) as [lower|(b & depth & stands & minimal)].
      + intros b. apply simplified_member, (simplified_children simple).
      + destruct (settled_or_a_case Q_positive a _ simple lower) as [own|case].
        * left. intros b [<-|]; auto.
        * right. eexists _, 0. rewrite Z.add_0_r. split; [apply at_the_root, in_eq|].
          split; [now apply case_is_unsettled | exact lower].
      + right. exists b, (length + depth). rewrite Z.add_assoc. split; [|assumption].
        now apply (further_down _ _ (Branch name length inside) _ (in_eq _ _)).
  Qed.

  Theorem unsettled_has_minimal T :
    simplified Q T -> ~ (forall b, In b T -> settled Q 0 b) ->
    exists b a, stands_in b a T /\ minimally_unsettled Q a b.
  Proof.
    intros simple unsettled.
    now destruct (settled_or_minimal T 0 (fun b => simplified_member simple)).
  Qed.
End Iteration.

(** ** What a case leaves *)

(** Less demand is left, on no leaves or on two of three. *)
Definition thins Q (before : forest) (left : list leaf) : Prop :=
  sum demand_of (map Tip left) < sum demand_of before /\
  (left = [] \/
   length left = 2%nat /\ exists x y z, before = [Tip x; Tip y; Tip z] /\ are_heavy Q x y z).

Lemma demand_needs_a_leaf T : 0 < sum demand_of T -> (0 < leaf_count T)%nat.
Proof. rewrite demand_by_leaves. unfold leaf_count. destruct (all_leaves T); cbn; lia. Qed.

Lemma thinning_removes {Q before left a T T'} :
  thins Q before left -> replaces before (map Tip left) a T T' ->
  sum demand_of T' < sum demand_of T /\ (leaf_count T' < leaf_count T)%nat.
Proof.
  intros (less & shape) change. pose proof (replaces_demand change) as demands. split; [lia|].
  pose proof (replaces_leaf_sum (fun _ => 1) change) as counts.
  rewrite <- !length_as_sum in counts.
  enough (leaf_count (map Tip left) < leaf_count before)%nat by (unfold leaf_count in *; lia).
  destruct shape as [->|(two & x & y & z & -> & _)]; [now apply demand_needs_a_leaf|].
  destruct left as [|? [|? []]]; try discriminate. cbn. lia.
Qed.
