(** Each rule lowers the potential, so simplifying ends. *)

From TreeCVRP Require Export Termination.Potential Paper.Iteration.
From TreeCVRP Require Import Paper.Safety.

Lemma nonnegative_tip x : nonnegative [Tip x] <-> 0 <= leaf_length x /\ 0 <= leaf_demand x.
Proof. rewrite nonnegative_cons. pose proof nonnegative_nil. cbn. tauto. Qed.

Lemma nonnegative_member {T b} : nonnegative T -> In b T -> nonnegative [b].
Proof.
  intros signs (earlier & later & ->)%in_split.
  now apply nonnegative_app in signs as (_ & (signs & _)%(nonnegative_app [b])).
Qed.

Lemma nonnegative_lengthen extra T :
  0 <= extra -> nonnegative T -> nonnegative (map (lengthen extra) T).
Proof.
  intros sign. induction T as [|b T IH]; [easy|]. cbn [map]. rewrite !nonnegative_cons.
  destruct (lengthen_parts extra b) as (_ & -> & -> & ->). intuition auto with zarith.
Qed.

Section Lowering.
  Context (Q : Z) (Q_positive : 0 < Q).

  Ltac by_shrinking := unfold lowers; splits; [..|left; unfold shrinks; splits].

  Lemma removal_lowers b T : nonnegative (b :: T) -> lowers Q (b :: T) [].
  Proof.
    intros signs. pose proof (tips_bounds (b :: T)). pose proof (spread_bounds Q (b :: T)).
    assert (1 <= sum bulk (b :: T))
      by (pose proof (bulk_positive b); pose proof (tips_bounds T); cbn; lia).
    pose proof (width_nonnegative Q Q_positive _ signs). apply nonnegative_demand in signs.
    by_shrinking; [apply nonnegative_nil | unfold spread in *; cbn in *; lia ..].
  Qed.

  (** Condense and unite. *)
  Lemma merging_lowers T x :
    nonnegative T -> 2 <= sum bulk T -> 0 <= leaf_length x ->
    0 < leaf_demand x -> leaf_demand x = sum demand_of T -> lowers Q T [Tip x].
  Proof.
    intros signs several sign positive same. pose proof (spread_bounds Q T).
    pose proof (width_bounds Q Q_positive T signs) as wide.
    rewrite (proj2 (Z.ltb_lt _ _)) in wide by lia. cbn in wide.
    by_shrinking; [apply nonnegative_tip|..]; unfold spread in *; cbn;
      repeat compare_cases; cbn; lia.
  Qed.

  Lemma condense_lowers b :
    is_branch b = true -> can_condense Q b -> nonnegative [b] -> lowers Q [b] [Tip (condense b)].
  Proof.
    intros branch (one & _) signs. pose proof (traffic_bounds Q_positive (demand_of b)) as rounded.
    rewrite one in rounded. apply merging_lowers; [assumption| | |cbn; lia..].
    - destruct b as [|name length [|c inside]]; [discriminate | cbn in rounded; lia|].
      pose proof (bulk_positive c). pose proof (tips_bounds inside). cbn. lia.
    - apply sum_nonneg. intros c member. apply signs, in_or_app. now left.
  Qed.

  Lemma width_within_traffic T :
    nonnegative T -> sum demand_of T <= 2 * Q ->
    sum (width Q) T <= sum (fun b => traffic Q (demand_of b)) T.
  Proof.
    induction T as [|b T IH]; [easy|]. intros (_ & sign & _ & signs)%nonnegative_cons small.
    pose proof (nonnegative_demand _ signs). cbn in small.
    apply Z.add_le_mono; [|apply IH; [assumption | lia]].
    pose proof (traffic_bounds Q_positive (demand_of b)).
    destruct b; cbn in *; compare_cases; cbn; lia || nia.
  Qed.

  Lemma unzip_lowers b :
    is_branch b = true -> can_unzip Q b -> nonnegative [b] -> lowers Q [b] (unzip b).
  Proof.
    destruct b as [|name length inside]; [discriminate|]. unfold can_unzip, unzip. cbn.
    intros _ additive (sign & signs)%nonnegative_branch.
    pose proof (width_within_traffic inside signs). pose proof (tips_bounds inside).
    assert (same : forall g, (forall c, g (lengthen length c) = g c) ->
                             sum g (map (lengthen length) inside) = sum g inside)
      by (intros; rewrite sum_map; now apply sum_ext).
    by_shrinking; [now apply nonnegative_lengthen|..]; unfold spread;
      rewrite !same by (now intros []); cbn; try compare_cases; lia.
  Qed.

  Lemma slide_lowers host guest :
    is_branch host = true -> can_slide Q host guest -> nonnegative [host; guest] ->
    lowers Q [host; guest] [slide host guest].
  Proof.
    destruct host as [|name length inside]; [discriminate|]. unfold can_slide, slide. cbn.
    intros _ same ((sign & signs)%nonnegative_branch & own)%(nonnegative_app [_] [_]).
    pose proof (width_nonnegative Q Q_positive _ own) as wide.
    pose proof (nonnegative_demand _ own) as demanding. cbn in wide, demanding.
    pose proof (bulk_positive guest).
    pose proof (traffic_bounds Q_positive (sum demand_of inside + demand_of guest)) as rounded.
    pose proof (traffic_bounds Q_positive (sum demand_of inside)) as host_rounded.
    assert (sum demand_of inside <= 2 * Q -> sum demand_of inside + demand_of guest <= 2 * Q)
      by (intros; assert (traffic Q (sum demand_of inside) <= 2); nia).
    clear rounded host_rounded.
    by_shrinking; [now apply nonnegative_branch; split; [|apply nonnegative_app]|..];
      unfold spread; cbn; rewrite !sum_app; cbn; rewrite ?Z.add_0_r; repeat compare_cases; lia.
  Qed.

  Lemma reduction_lowers {a before cost after} :
    reduction Q a before cost after -> nonnegative before -> lowers Q before after.
  Proof.
    intros [x empty|name length d clients full|b|b|x y fit|host guest] signs;
      auto using removal_lowers, condense_lowers, unzip_lowers, slide_lowers.
    - compare_cases; [|now apply removal_lowers]. apply nonnegative_tip in signs. cbn in signs.
      pose proof (Z.mod_pos_bound d Q Q_positive).
      by_shrinking; [apply nonnegative_tip|..]; unfold spread; cbn; repeat compare_cases; cbn; lia.
    - pose proof (signs (Tip x) (in_eq _ _)).
      pose proof (signs (Tip y) (in_cons _ _ _ (in_eq _ _))).
      unfold can_unite in fit. apply merging_lowers; [assumption | cbn in *; lia ..].
  Qed.

  (** ** Group *)

  Section Irreducible.
    Context {a : Z} {T : forest} (signs : nonnegative T).
    Hypothesis irreducible :
      forall before cost after rest,
        Permutation T (before ++ rest) -> ~ reduction Q a before cost after.

    (** Without demand, a leaf could be pruned and a branch unzipped. *)
    Lemma irreducible_has_demand b : In b T -> 0 < demand_of b.
    Proof.
      intros member. pose proof (nonnegative_member signs member) as own.
      apply nonnegative_cons in own as (_ & sign & signs_inside & _).
      apply in_split in member as (earlier & later & place).
      assert (order : Permutation T ([b] ++ earlier ++ later)) by (rewrite place; rearrange).
      apply Z.nle_gt. intros empty. destruct b as [x|name length inside]; cbn in sign, empty.
      - apply (irreducible _ 0 [] _ order), pruning. lia.
      - eapply (irreducible _ 0 _ _ order), unzipping; [reflexivity|]. unfold can_unzip. cbn.
        replace (sum demand_of inside) with 0 by lia.
        rewrite (traffic_zero Q_positive), sum_zero; [reflexivity|]. intros c member.
        assert (each : forall c, In c inside -> 0 <= demand_of c).
        { now intros ? (_ & ? & _)%(nonnegative_member signs_inside)%nonnegative_cons. }
        pose proof (term_le_sum _ _ c each member). specialize (each c member).
        replace (demand_of c) with 0 by lia. apply (traffic_zero Q_positive).
    Qed.

    (** Otherwise the leaf could unite with its sibling, or slide under it. *)
    Lemma irreducible_pair b x others :
      Permutation T (b :: Tip x :: others) -> Q < demand_of b + leaf_demand x.
    Proof.
      intros order. apply Z.nle_gt. intros fit.
      assert (0 < demand_of b /\ 0 < demand_of (Tip x)) as (first & second)
        by (split; apply irreducible_has_demand; rewrite order; cbn; auto).
      destruct b as [y|]; eapply (irreducible [_; _] 0 _ _ order).
      - now apply uniting.
      - apply sliding; [reflexivity|]. unfold can_slide. cbn in *.
        rewrite !(traffic_one Q_positive); lia.
    Qed.

    Lemma group_lowers name x y z others T' :
      Permutation T (Tip x :: Tip y :: Tip z :: others) ->
      Permutation T' (group name x y z :: others) ->
      others <> [] -> can_group Q x y z -> lowers Q T T'.
    Proof.
      intros order order' fourth fit. destruct others as [|b others]; [easy|].
      apply (lowers_beside Q (part := [Tip x; Tip y; Tip z; b]) (part' := [_; b]) order order');
        [|assumption].
      intros (three & own)%(nonnegative_app [_; _; _]).
      pose proof (irreducible_pair (Tip x) y _ order) as one_pair.
      pose proof (irreducible_pair b z (Tip x :: Tip y :: others) ltac:(rewrite order; rearrange))
        as other_pair.
      assert (0 < demand_of (Tip x) /\ 0 < demand_of (Tip y) /\ 0 < demand_of (Tip z)) as positive
        by (splits; apply irreducible_has_demand; rewrite order; cbn; auto).
      unfold can_group in fit. cbn in one_pair, positive.
      split; [apply (nonnegative_app [_]); split; [now apply nonnegative_branch | assumption]|].
      splits; [cbn; lia..|right]. unfold narrows. cbn. rewrite (traffic_is Q_positive 2) by lia.
      rewrite !(proj2 (Z.ltb_lt 0 _)), (proj2 (Z.leb_le _ (2 * Q))) by lia. cbn [when]. lia.
    Qed.
  End Irreducible.

  Lemma simplifying_lowers {used a T cost T'} :
    simplifying Q used a T cost T' -> nonnegative T -> lowers Q T T'.
  Proof.
    induction 1 as [a before cost after others T T' order order' rule| |
                    a name length inside cost inside' earlier later _ IH].
    - exact (lowers_beside Q order order' (reduction_lowers rule)).
    - intros signs. eapply group_lowers; eassumption.
    - apply (lowers_beside Q (part := [Branch name length inside])
               (part' := [Branch name length inside']) (others := earlier ++ later));
        [rearrange.. | exact (lowers_under Q Q_positive IH)].
  Qed.

  Theorem simplifying_is_short T count total T' :
    well_formed T -> counted (simplifying_step Q) count T total T' ->
    (count <= 5 * node_count T ^ 2)%nat.
  Proof.
    intros (_ & signs). apply (lowering_ends Q Q_positive _ nonnegative); [easy| |exact signs].
    intros U cost U' signs_before step. pose proof (simplifying_lowers step signs_before) as lower.
    split; [apply lower | assumption].
  Qed.

  (** ** The cases *)

  Lemma thinning_lowers before left :
    thins Q before left -> nonnegative (map Tip left) -> nonnegative before ->
    lowers Q before (map Tip left).
  Proof.
    intros (less & [->|(two & x & y & z & -> & heavy)]) signs' signs.
    - destruct before; [easy | now apply removal_lowers].
    - destruct left as [|v [|w []]]; try discriminate.
      destruct heavy as ((x_positive & _) & (y_positive & _) & (z_positive & _) & _).
      by_shrinking; [assumption | cbn in *; lia ..| |]; unfold spread; cbn;
        repeat compare_cases; cbn; lia.
  Qed.
End Lowering.
