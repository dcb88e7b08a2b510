(** The routes of a complete run are feasible, and cost no more than its tour sets state. *)

From TreeCVRP Require Export Sweep.Loop.
From Coq Require Import Sorted.

Fixpoint insert (d : nat * Z) (sorted : stock) :=
  match sorted with
  | [] => [d]
  | e :: rest => if (fst e <? fst d)%nat then e :: insert d rest else d :: sorted
  end.
Definition depth_first_order := fold_right insert [].

Fixpoint routes_from opened (ts : list tour) : list route :=
  match ts with
  | [] => []
  | t :: later =>
      let vs := visits_at (vehicles t) (stops t) in
      (vehicles t, depth_first_order (all_deliveries opened vs))
      :: routes_from (after_visits opened vs) later
  end.

Definition empty_shelf : shelf := fun _ => None.
Definition routes_of sets := routes_from empty_shelf (flat_map tours sets).

Lemma order_permutes l : Permutation (depth_first_order l) l.
Proof.
  unfold depth_first_order. induction l as [|d l IH]; cbn; auto. rewrite <- IH at 2.
  generalize (fold_right insert [] l). intros sorted.
  induction sorted as [|e rest inserted]; cbn [insert]; auto.
  destruct (_ <? _)%nat; auto. rewrite inserted. constructor.
Qed.

Lemma order_sorts l : Sorted le (map fst (depth_first_order l)).
Proof.
  unfold depth_first_order. induction l as [|d l IH]; cbn; auto. revert IH.
  generalize (fold_right insert [] l). intros sorted.
  induction sorted as [|e rest inserted]; cbn [insert map]; auto.
  destruct (Nat.ltb_spec (fst e) (fst d)); cbn [map]; auto.
  intros (? & least)%Sorted_inv. constructor; auto.
  destruct rest; cbn [insert]; [|destruct (_ <? _)%nat; inversion least]; constructor; auto; lia.
Qed.

Section Routes.
  Context {I : instance} (I_valid : valid I).

  Lemma stops_delivered count stops : forall opened,
    sound (size I) opened (visits_at count stops) ->
    let made := all_deliveries opened (visits_at count stops) in
    sum snd made = sum snd stops /\
    from_among (fun v => In v (clients_in stops) /\ (v < size I)%nat) made /\
    forall weight, count * weighed weight made = given weight opened (visits_at count stops).
  Proof.
    unfold from_among, weighed, visits_at, clients_in.
    induction stops as [|[x amount] stops IH]; intros opened; cbn - [deliveries].
    - intros _. splits; auto. lia.
    - intros (_ & total & here & (? & later & weights)%IH). splits.
      + rewrite sum_app. lia.
      + rewrite (clients_of_origin x). unfold real_client in here.
        apply Forall_app. split; (eapply Forall_impl; [|eassumption]); intros [];
          rewrite in_app_iff; tauto.
      + intros weight. rewrite sum_app, <- weights. unfold weighed. lia.
  Qed.

  Definition route_is_possible (r : route) :=
    1 <= fst r /\ sum snd (snd r) <= capacity I /\
    forall v amount, In (v, amount) (snd r) -> (v < size I)%nat /\ 0 <= amount.

  Lemma tours_delivered ts : forall opened,
    sound (size I) opened (visits ts) -> Forall (@drivable I) ts ->
    let routes := routes_from opened ts in
    Forall route_is_possible routes /\ cost I routes <= @real_cost I ts /\
    forall v, received routes v = given (fun w => when (w =? v)%nat 1) opened (visits ts).
  Proof.
    unfold cost, real_cost, received, visits.
    induction ts as [|t ts IH]; intros opened; cbn [flat_map routes_from sum]; [easy|].
    intros ((total & among & weights)%stops_delivered & later)%sound_app
           ((? & ?) & (? & ? & receipts)%(IH _ later))%Forall_cons_iff.
    set (made := all_deliveries _ _) in *. unfold from_among in among.
    rewrite <- (order_permutes made), Forall_forall in among. splits.
    - constructor; auto. unfold route_is_possible. cbn [fst snd]. splits; auto.
      + now rewrite (sum_permutation _ _ _ (order_permutes made)), total.
      + intros v amount ?%among. tauto.
    - enough (walk I 0 (map fst (depth_first_order made)) <= 2 * span I 0 (clients_in (stops t)))
        by nia.
      apply (walk_le_span I_valid); [apply order_sorts|].
      intros v ([] & <- & ?%among)%in_map_iff. tauto.
    - intros v. rewrite given_app, <- receipts, <- weights,
      (sum_permutation _ _ _ (order_permutes made)).
      do 2 f_equal. apply sum_ext. intros [w amount] _. destruct (w =? v)%nat; cbn; lia.
  Qed.

  Lemma client_leaves v :
    flat_map leaves_of (@at_vertex I v empty_pile) =
    if 0 <? demand I v then [hang (Z.of_nat v) v (demand I v)] else [].
  Proof. unfold at_vertex, holding, own. now compare_cases. Qed.

  Lemma clients_consistent : consistent (size I) empty_shelf (Z.of_nat (size I)) (clients I).
  Proof.
    unfold clients, live. rewrite (flat_map_ext _ _ client_leaves). split; auto.
    - generalize (seq_NoDup (size I) 0). generalize (seq 0 (size I)).
      induction 1 as [|v others absent _ IH]; cbn; [constructor|].
      compare_cases; auto. constructor; auto.
      intros (x & (w & ? & member)%in_flat_map & key)%in_flat_map.
      destruct (0 <? demand I w); [destruct member as [<-|[]] | easy].
      destruct key as [->%Nat2Z.inj|[]]. auto.
    - apply Forall_flat_map, Forall_forall. intros v ?%in_seq.
      compare_cases; repeat constructor; cbn; lia.
  Qed.

  Lemma clients_hold v :
    (v < size I)%nat -> held (fun w => when (w =? v)%nat 1) empty_shelf (clients I) = demand I v.
  Proof.
    intros. unfold held, clients, live. rewrite sum_flat_map, (sum_single v); auto.
    - destruct (none_negative I I_valid v) as (_ & ?).
      rewrite client_leaves. compare_cases; cbn; rewrite ?Nat.eqb_refl; cbn; lia.
    - intros w _ other%Nat.eqb_neq. rewrite client_leaves. compare_cases; cbn; now rewrite ?other.
  Qed.

  Theorem routes_sound s :
    complete I s ->
    sound (size I) empty_shelf (all_visits s) /\ feasible I (routes_of (taken s)) /\
    3 * cost I (routes_of (taken s)) <= 4 * lower_bound I.
  Proof.
    intros (ratio & all_honest & moved).
    pose proof (moves_keep_track (size I) _ _ _ _ _ moved []) as tracked.
    rewrite !app_nil_r in tracked.
    destruct (tracked _ clients_consistent) as (is_sound & _ & _ & conserved).
    destruct (tours_delivered _ _ is_sound) as (possible & cheaper & receipts).
    { apply Forall_flat_map. eapply Forall_impl, all_honest. now intros ? []. }
    fold (routes_of (taken s)) in *. rewrite Forall_forall in possible, all_honest.
    unfold feasible. splits; auto.
    - intros count made member. exact (possible _ member).
    - intros v ?. rewrite receipts, <- clients_hold, <- conserved by assumption.
      unfold all_visits. cbn. lia.
    - enough (@real_cost I (flat_map tours (taken s)) <= spent s) by lia.
      unfold real_cost. rewrite sum_flat_map. apply sum_le. now intros set []%all_honest.
  Qed.
End Routes.
