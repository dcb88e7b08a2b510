(** The witnesses of errata 1 and 2 (docs/errata.md) refute the printed claims. *)

From TreeCVRP Require Export Paper.Examples.

(** Split on each member of a concrete list. *)
Ltac each_member :=
  repeat match goal with
         | member : In _ _ |- _ => cbn in member
         | member : _ \/ _ |- _ => destruct member
         | member : False |- _ => destruct member
         | same : Tip _ = Tip _ |- _ => injection same as same
         end; subst.

(** ** Erratum 1: the far case of Lemma 8 *)

Definition far_witness :=
  Branch 1 4 [Tip (client 2 0 3); Tip (client 3 0 3); Tip (client 4 3 3); Tip (client 5 3 3)].

(** Leaves above 2Q/3 neither unite nor group, and an only child has nothing to slide under it. *)
Lemma simplified_at_by_members Q siblings :
  (forall x, In (Tip x) siblings -> is_light Q x /\ 2 * Q < 3 * leaf_demand x) ->
  (forall b, In b siblings -> is_branch b = true ->
     siblings = [b] /\ ~ is_one_branch Q b /\ ~ can_unzip Q b) ->
  simplified_at Q siblings.
Proof.
  intros heavy alone. split; try (intros; now apply heavy); try (intros; now apply alone).
  - intros x y z others order _. setoid_rewrite order in heavy. unfold can_group.
    destruct (heavy x), (heavy y), (heavy z); cbn; auto. lia.
  - intros x y others order. setoid_rewrite order in heavy. unfold can_unite.
    destruct (heavy x), (heavy y); cbn; auto. lia.
  - intros host guest others order (-> & _)%alone; [|rewrite order; now left].
    now apply Permutation_length in order.
Qed.

(** The witness is a branch of the kind that Lemma 8 speaks of. *)
Lemma far_witness_unsettled : simplified 4 [far_witness] /\ minimally_unsettled 4 0 far_witness.
Proof.
  split; split.
  - apply simplified_at_by_members; intros; each_member; easy.
  - intros b ?. each_member; apply simplified_at_by_members; intros; each_member; easy.
  - now intros [|((p & ?%chain_has_three_children) & _)].
  - intros child ?. each_member; now left.
Qed.

(** Every hypothesis of the far case holds, and the printed tour costs 14 while LB falls by 8. *)
Theorem printed_far_case_refuted :
  exists Q a v1 v2 v3 b T',
    let set := printed_far_case Q a v1 v2 v3 in
    0 < Q /\ well_formed [b] /\ simplified Q [b] /\ minimally_unsettled Q 0 b /\
    replaces [Tip v1; Tip v2; Tip v3] (map Tip (left_over set)) a [b] T' /\
    leaf_length v1 <= leaf_length v2 <= leaf_length v3 /\
    leaf_length v1 + leaf_length v2 + leaf_length v3 < a /\
    tours_cost [b] (tours set) = 14 /\ sum (bound Q) [b] - sum (bound Q) T' = 8 /\
    ~ approximate 4 3 Q set [b] T'.
Proof.
  exists 4, 4, (client 2 0 3), (client 3 0 3), (client 4 3 3), far_witness,
    [Branch 1 4 [Tip (client 3 0 3); Tip (client 4 3 2); Tip (client 5 3 3)]].
  destruct far_witness_unsettled. cbv zeta. splits; try assumption; try reflexivity.
  - check_well_formed.
  - apply (replaces_within _ _ 0 1 4 _ _ [] []). now apply replaces_here with [Tip (client 5 3 3)].
  - easy.
  - intros (_ & _ & _ & ratio & _). now apply ratio.
Qed.

(** ** Erratum 2: slide and the cascade *)

(** The printed condition implies the repaired one, so the printed slide is safe too. *)
Theorem printed_slide_is_slide Q b host guest others :
  0 < Q -> well_formed [b] -> Permutation (children b) (host :: guest :: others) ->
  printed_can_slide Q b host -> can_slide Q host guest.
Proof.
  destruct b as [|name length inside]; [now intros _ _ ?%Permutation_nil|].
  unfold printed_can_slide, can_slide. cbn [children demand_of].
  intros Q_positive (_ & formed)%well_formed_inside order same.
  destruct (well_formed_permutation order formed)
    as (_ & (_ & _ & _ & (_ & ? & _ & ?%nonnegative_demand)%nonnegative_cons)%nonnegative_cons).
  pose proof (traffic_bounds Q_positive (sum demand_of inside)) as all.
  rewrite same, (sum_permutation _ _ _ order) in all. cbn [sum] in all.
  pose proof (traffic_bounds Q_positive (demand_of host)). apply (traffic_is Q_positive). lia.
Qed.

Definition light_leaf_witness :=
  Branch 1 4
    [Branch 2 0
       [Branch 3 0
          [Branch 4 0 [Tip (client 5 0 7); Tip (client 6 0 7); Tip (client 7 0 7)];
           Tip (client 8 0 12); Tip (client 9 0 2)];
        Tip (client 10 0 12); Tip (client 11 0 2)];
     Tip (client 12 3 4); Tip (client 13 3 10)].

Lemma light_leaf_witness_long : printed_long_chain 13 5 0 light_leaf_witness.
Proof.
  do 3 try apply printed_higher_chain; try apply printed_two_chain; try easy;
    (unfold printed_simplified_top; splits; intros; each_member; try easy;
     unfold can_unite; cbn; lia).
Qed.

(** A long 5-chain at the root, as printed. If vehicles go home, the second is not full and the
    cascade does not serve the chain. If they go on, it does, but for more than 4/3 of LB. *)
Theorem printed_cascade_refuted :
  exists Q p b,
    let going_home := printed_cascade false Q p b in
    let going_on := printed_cascade true Q p b in
    0 < Q /\ well_formed [b] /\ printed_long_chain Q p 0 b /\
    (exists t, nth_error going_home 1 = Some t /\ load t < Q) /\ ~ solves Q going_home [b] /\
    solves Q going_on [b] /\ tours_cost [b] going_on = 70 /\ bound Q b = 52 /\
    4 * bound Q b < 3 * tours_cost [b] going_on.
Proof.
  exists 13, 5, light_leaf_witness. cbv zeta. splits.
  - reflexivity.
  - check_well_formed.
  - exact light_leaf_witness_long.
  - eexists. split; vm_compute; reflexivity.
  - intros (_ & exact). specialize (exact 13). now vm_compute in exact.
  - set (ts := printed_cascade _ _ _ _). vm_compute in ts. split.
    + apply Forall_forall. now repeat constructor.
    + intros name. unfold ts, demand_at, delivered. cbn - [Z.eqb].
      repeat (compare_cases; [subst; reflexivity|]). reflexivity.
  - now vm_compute.
  - now vm_compute.
  - now vm_compute.
Qed.

(** The printed rules are transcribed fairly: elsewhere they do what the paper says. *)
Example printed_far_case_fills_up_at_the_farthest (v1 := client 2 0 3) (v3 := client 4 3 3) :
  tours (printed_far_case 4 4 v1 (client 3 0 3) v3) = [Tour 1 [(v1, 3); (v3, 1)]].
Proof. reflexivity. Qed.

Example printed_cascade_serves_a_two_chain :
  map load (printed_cascade false 10 2 a_two_chain) = [10; 8].
Proof. reflexivity. Qed.
