(** The tour sets that serve leaves: peel, a 1-branch at the root, and Lemmas 8 and 9. Each is
    measured against the true fall of LB, in any tree. *)

From TreeCVRP Require Export Paper.TourSets.
From TreeCVRP Require Import Basics.Rearranging.

Section LeafTours.
  Context {Q : Z} (Q_positive : 0 < Q).

  (** ** Full loads *)

  Lemma full_loads_bounds d : full_loads Q d * Q <= d < (full_loads Q d + 1) * Q.
  Proof. pose proof (traffic_bounds Q_positive (d + 1)). unfold full_loads. lia. Qed.

  Lemma peel_sound a x :
    Q <= leaf_demand x -> well_formed [Tip x] -> sound_among Q a [Tip x] (peel Q a x).
  Proof.
    intros heavy (_ & (sign & _)%nonnegative_cons). pose proof (full_loads_bounds (leaf_demand x)).
    unfold peel. set (loads := full_loads Q (leaf_demand x)) in *. assert (1 <= loads) by nia.
    split; cbn [tours stated_cost left_over].
    - compare_cases; (split; [repeat constructor; easy|]); [|easy]. intros b [<-|[]]. cbn in *. lia.
    - compare_cases; [|easy]. intros y [<-|[]]. exists x. cbn. auto.
    - split.
      + intros t [<-|[]]. cbn. splits; repeat constructor; cbn; lia.
      + intros name. repeat (compare_cases; cbn); lia.
    - now intros t [<-|[]].
    - cbn. rewrite Z.eqb_refl. cbn. lia.
  Qed.

  Lemma peel_drop a x (loads := full_loads Q (leaf_demand x))
      (after := map Tip (left_over (peel Q a x))) :
    loads * Q = sum demand_of [Tip x] - sum demand_of after /\
    stated_cost (peel Q a x) = guaranteed_drop [Tip x] after Q a loads.
  Proof.
    pose proof (full_loads_bounds (leaf_demand x)) as bounds. unfold after, guaranteed_drop. cbn.
    fold loads in bounds |- *. compare_cases; cbn.
    - rewrite (traffic_is Q_positive (loads + 1)), (traffic_one Q_positive); lia.
    - rewrite (traffic_is Q_positive loads); lia.
  Qed.

  Theorem peel_approximate a x :
    Q <= leaf_demand x -> approximate_anywhere 1 1 Q a [Tip x] (peel Q a x).
  Proof.
    intros heavy. destruct (peel_drop a x).
    apply (approximate_by_drop (full_loads Q (leaf_demand x))); auto using peel_sound; lia.
  Qed.

  (** ** One tour to each leaf *)

  Lemma one_tour_each_sound a leaves :
    Forall (fun x => 0 < leaf_demand x <= Q) leaves -> well_formed (map Tip leaves) ->
    sound_among Q a (map Tip leaves) (one_tour_each a leaves).
  Proof.
    induction 1 as [|x leaves fits _ IH]; [intros _; apply sound_among_nothing|].
    apply (sound_among_both [Tip x] _ [_]); [intros _ | exact IH].
    split; cbn [tours stated_cost left_over].
    - split; [constructor | easy].
    - easy.
    - split; [intros t [<-|[]]; cbn; splits; repeat constructor; cbn|intros name; cbn]; lia.
    - now intros t [<-|[]].
    - cbn. rewrite Z.eqb_refl. cbn. lia.
  Qed.

  Ltac one_vehicle_each :=
    unfold guaranteed_drop; cbn; rewrite !(traffic_one Q_positive) by lia.

  (** Lemma 7, for a condensed 1-branch. *)
  Theorem root_branch_approximate x :
    is_one_branch Q (Tip x) -> approximate_anywhere 1 1 Q 0 [Tip x] (one_tour_each 0 [x]).
  Proof.
    unfold is_one_branch. cbn [demand_of]. intros one.
    pose proof (traffic_bounds Q_positive (leaf_demand x)) as fits. rewrite one in fits.
    apply (approximate_by_drop 0); [lia | lia | | cbn; lia | one_vehicle_each; lia].
    apply (one_tour_each_sound 0 [x]). repeat constructor; lia.
  Qed.

  (** Lemma 9: the two top leaves of a short chain, whose parent is at distance a. *)
  Theorem short_chain_approximate a first second :
    is_light Q first -> is_light Q second -> Q < leaf_demand first + leaf_demand second ->
    a <= leaf_length first -> a <= leaf_length second ->
    approximate_anywhere 4 3 Q a [Tip first; Tip second] (one_tour_each a [first; second]).
  Proof.
    unfold is_light. intros.
    apply (approximate_by_drop 1); [lia | lia | | cbn; lia | one_vehicle_each; lia].
    apply (one_tour_each_sound a [first; second]). repeat constructor; lia.
  Qed.

  (** ** Lemma 8. Both cases allow a sum of exactly 2Q, so erratum 4 does not touch them. *)

  Theorem three_leaves_near_approximate a x y z :
    is_light Q x -> is_light Q y -> is_light Q z ->
    2 * Q <= leaf_demand x + leaf_demand y + leaf_demand z ->
    a <= leaf_length x + leaf_length y + leaf_length z ->
    approximate_anywhere 4 3 Q a [Tip x; Tip y; Tip z] (one_tour_each a [x; y; z]).
  Proof.
    unfold is_light. intros.
    apply (approximate_by_drop 2); [lia | lia | | cbn; lia | one_vehicle_each; lia].
    apply (one_tour_each_sound a [x; y; z]). repeat constructor; lia.
  Qed.

  (** The far case, on leaves in order of length. *)
  Lemma far_approximate a v1 v2 v3 (room := Q - leaf_demand v3) :
    is_light Q v1 -> is_light Q v3 -> Q < leaf_demand v1 + leaf_demand v3 ->
    leaf_length v1 <= leaf_length v2 <= leaf_length v3 ->
    leaf_length v1 + leaf_length v2 + leaf_length v3 < a ->
    approximate_anywhere 4 3 Q a [Tip v1; Tip v2; Tip v3]
      (TourSet [Tour 1 [(v3, leaf_demand v3); (v1, room)]]
               (2 * (a + leaf_length v1 + leaf_length v3)) [reduce room v1; v2]).
  Proof.
    unfold is_light, room. intros. apply (approximate_by_drop 1); [lia | lia | | cbn; lia|].
    - intros (distinct & signs). cbn in distinct. rewrite !NoDup_cons_iff in distinct.
      cbn in distinct. split; cbn [tours stated_cost left_over].
      + split; [repeat constructor; cbn; tauto|].
        pose proof (signs (Tip v1)). pose proof (signs (Tip v2)).
        intros b [<-|[<-|[]]]; cbn in *; intuition lia.
      + intros x [<-|[<-|[]]]; [exists v1 | exists v2]; cbn; auto.
      + split; [intros t [<-|[]]; cbn; splits; repeat constructor; cbn; lia|].
        intros name. cbn. repeat compare_cases; cbn; lia.
      + now intros t [<-|[]].
      + cbn. repeat compare_cases; cbn; lia.
    - intros _ (sign & _)%nonnegative_cons. unfold guaranteed_drop. cbn in *.
      rewrite (traffic_one Q_positive (leaf_demand v1)), (traffic_one Q_positive (leaf_demand v3)),
        (traffic_one Q_positive (_ - _)); lia.
  Qed.

  (** As repaired (erratum 1). *)
  Theorem three_leaves_far_approximate a x y z :
    is_light Q x -> is_light Q y -> is_light Q z ->
    2 * Q <= leaf_demand x + leaf_demand y + leaf_demand z ->
    leaf_length x + leaf_length y + leaf_length z < a ->
    approximate_anywhere 4 3 Q a [Tip x; Tip y; Tip z] (three_leaves_far Q a x y z).
  Proof.
    intros. unfold three_leaves_far, sort_three.
    repeat compare_cases;
      (eapply approximate_in_any_order;
         [apply far_approximate; unfold is_light in *; lia | rearrange]).
  Qed.
End LeafTours.
