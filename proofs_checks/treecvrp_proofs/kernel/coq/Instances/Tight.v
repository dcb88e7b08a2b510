(** Lemma 1: on the tight family the optimum is 8n + 4 and LB is 6n + 4. Their ratio tends to 4/3.

    No vehicle can serve two leaves in full. So each leaf costs a vehicle of its own on the hub's
    edge, or else a second vehicle on its own edge. *)

From TreeCVRP Require Export Instances.HeavyPaths.

Lemma nth_in_repeat (x : Z) count i : nth i (repeat x count) 0 = when (i <? count)%nat x.
Proof. revert i. induction count as [|count IH]; intros [|i]; try reflexivity. apply IH. Qed.

Lemma sum_constant (g : nat -> Z) x count : forall first,
  (forall v, (first <= v < first + count)%nat -> g v = x) ->
  sum g (seq first count) = Z.of_nat count * x.
Proof.
  induction count as [|count IH]; intros first same; cbn [seq sum]; [lia|].
  rewrite same, IH; intros; try apply same; lia.
Qed.

Lemma sum_indicator u x count : forall first,
  sum (fun v => when (u =? v)%nat x) (seq first count) =
  when ((first <=? u) && (u <? first + count))%nat x.
Proof.
  induction count as [|count IH]; intros first; cbn [seq sum]; rewrite ?IH.
  all: repeat match goal with
              | |- context [(?a <=? ?b)%nat] => destruct (Nat.leb_spec a b)
              | |- context [(?a <? ?b)%nat] => destruct (Nat.ltb_spec a b)
              | |- context [(?a =? ?b)%nat] => destruct (Nat.eqb_spec a b)
              end; cbn; lia.
Qed.

Lemma sum_at u x first count :
  (first <= u < first + count)%nat -> sum (fun v => when (u =? v)%nat x) (seq first count) = x.
Proof. intros (after%Nat.leb_le & before%Nat.ltb_lt). now rewrite sum_indicator, after, before. Qed.

(** ** What one vehicle delivers, in any instance *)

Definition amount_to (deliveries : list (nat * Z)) v : Z :=
  sum (fun '(w, amount) => when (w =? v)%nat amount) deliveries.

Lemma amounts_below I e first count deliveries :
  (forall v, (first <= v < first + count)%nat -> below I e v = true) ->
  (forall v amount, In (v, amount) deliveries -> 0 <= amount) ->
  sum (amount_to deliveries) (seq first count) <=
  when (meets I e (map fst deliveries)) (sum snd deliveries).
Proof.
  intros all_below nonneg. unfold amount_to. rewrite sum_swap.
  replace (when _ _) with (sum (fun d => when (meets I e (map fst deliveries)) (snd d)) deliveries)
    by (destruct (meets I e _); [reflexivity | now apply sum_zero]).
  apply sum_le. intros [w amount] listed. rewrite sum_indicator. specialize (nonneg _ _ listed).
  destruct (Nat.leb_spec first w), (Nat.ltb_spec w (first + count)); try below_cases.
  replace (meets I e _) with true; [reflexivity|]. symmetry. apply existsb_exists.
  exists w. split; [apply (in_map fst _ _ listed) | now apply all_below].
Qed.

(** How many vehicles bring at least d to v. *)
Definition vehicles_bringing (routes : list route) d v : Z :=
  sum (fun '(count, deliveries) => when (d <=? amount_to deliveries v) count) routes.

(** A client is served in full by one vehicle, or else visited by two. *)
Lemma served_whole_or_twice I routes v :
  valid I -> feasible I routes -> (v < size I)%nat -> 0 < demand I v ->
  2 <= vehicles_below I routes v + vehicles_bringing routes (demand I v) v.
Proof.
  intros I_valid (allowed & met) in_tree positive. specialize (met v in_tree).
  set (weight routes := vehicles_below I routes v + vehicles_bringing routes (demand I v) v).
  enough (0 <= weight routes /\ (2 <= weight routes \/
                                 received routes v <= (demand I v - 1) * weight routes))
    by (unfold weight in *; nia).
  clear met. unfold weight, vehicles_below, vehicles_bringing, received.
  induction routes as [|[count deliveries] routes IH]; cbn [sum]; [lia|].
  specialize (IH (fun count deliveries later => allowed count deliveries (or_intror later))).
  destruct (allowed count deliveries) as (some & _ & nonneg); [now left|].
  assert (brought : sum (amount_to deliveries) (seq v 1) <=
                    when (meets I v (map fst deliveries)) (sum snd deliveries)).
  { apply amounts_below; [|apply nonneg]. intros w ?. replace w with v by lia.
    apply (below_self I_valid). }
  fold (amount_to deliveries v). cbn [seq sum] in brought.
  destruct (meets I v (map fst deliveries)); compare_cases; cbn [when] in *; nia.
Qed.

Section Tight.
  Context (n : nat).
  Notation I := (tight n).
  Notation leaves := (seq 2 (2 * n + 1)).
  Notation is_leaf v := (2 <= v < 2 + (2 * n + 1))%nat.
  Notation leaf_demand := (4 * Z.of_nat n + 3).

  Lemma tight_size : size I = (2 + (2 * n + 1))%nat.
  Proof. unfold size. cbn [tight parents length]. now rewrite repeat_length. Qed.

  Lemma tight_vertices : vertices I = 0%nat :: 1%nat :: leaves.
  Proof. unfold vertices. now rewrite tight_size. Qed.

  Lemma tight_leaf v :
    is_leaf v -> nth v (parents I) 0 = 1 /\ edge_length I v = 1 /\ demand I v = leaf_demand.
  Proof.
    destruct v as [|[|v]]; try lia. intros leaf. unfold edge_length, demand.
    cbn [tight parents lengths demands nth]. rewrite !nth_in_repeat.
    now rewrite (proj2 (Nat.ltb_lt _ _)) by lia.
  Qed.

  Lemma tight_parent v : is_leaf v -> parent I v = 1%nat.
  Proof. intros (to_hub & _)%tight_leaf. unfold parent. now rewrite to_hub. Qed.

  Lemma tight_below e v : is_leaf v -> below I e v = ((e =? v) || (e =? 1) || (e =? 0))%nat.
  Proof.
    intros leaf. pose proof (tight_parent v leaf) as to_hub. destruct v as [|[|v]]; try lia.
    unfold below. cbn [reaches]. rewrite to_hub, <- orb_assoc. do 2 f_equal.
    change (parent I 1) with 0%nat. clear. induction v as [|v IH]; cbn [reaches].
    - apply orb_false_r.
    - change (parent I 0) with 0%nat. rewrite IH. apply orb_diag.
  Qed.

  Lemma below_hub v : is_leaf v -> below I 1 v = true.
  Proof. intros. rewrite tight_below by assumption. now destruct (1 =? v)%nat. Qed.

  Lemma tight_valid : valid I.
  Proof.
    constructor; rewrite ?tight_size.
    - now split.
    - cbn [tight lengths demands length]. now rewrite !repeat_length.
    - cbn [tight capacity]. lia.
    - unfold edge_length, demand. intros [|[|v]]; [easy..|]. cbn [tight lengths demands nth].
      rewrite !nth_in_repeat. destruct (v <? _)%nat; cbn [when]; lia.
    - intros [|[|v]] ?; [lia | easy |]. destruct (tight_leaf (S (S v))) as (-> & _); lia.
    - intros [|v] ?; [reflexivity|]. rewrite tight_parent by lia.
      destruct v; [reflexivity | apply below_hub; lia].
  Qed.

  (** Sums over the edges, which all have length 1. *)
  Lemma tight_edges (count : nat -> Z) :
    sum (fun e => 2 * edge_length I e * count e) (vertices I) =
    2 * (count 1%nat + sum count leaves).
  Proof.
    rewrite tight_vertices. cbn [sum]. rewrite Z.mul_add_distr_l, sum_scale.
    rewrite (sum_ext _ (fun e => 2 * count e)); [reflexivity|].
    now intros e (_ & -> & _)%in_seq%tight_leaf.
  Qed.

  Lemma tight_demand_below e :
    demand_below I e = sum (fun v => when (below I e v) leaf_demand) leaves.
  Proof.
    unfold demand_below. rewrite tight_vertices. cbn [sum].
    rewrite (sum_ext _ (fun v => when (below I e v) leaf_demand)).
    - now destruct (below I e 0), (below I e 1).
    - now intros v (_ & _ & ->)%in_seq%tight_leaf.
  Qed.

  Lemma tight_lower_bound : lower_bound I = 6 * Z.of_nat n + 4.
  Proof.
    unfold lower_bound. rewrite tight_edges, (sum_constant _ 1); cbn [tight capacity].
    - rewrite tight_demand_below, (sum_constant _ leaf_demand) by (intros; now rewrite below_hub).
      rewrite (traffic_is (Q := 8 * Z.of_nat n + 4) ltac:(lia) (Z.of_nat n + 1)); nia.
    - intros e leaf.
      rewrite tight_demand_below, (sum_ext _ (fun v => when (e =? v)%nat leaf_demand)).
      + rewrite sum_at by assumption. apply traffic_one; lia.
      + intros v ?%in_seq. rewrite tight_below by assumption.
        destruct e as [|[|e]]; try lia. now rewrite !orb_false_r.
  Qed.

  (** No vehicle serves two leaves in full. *)
  Lemma tight_hub_traffic routes :
    feasible I routes ->
    sum (vehicles_bringing routes leaf_demand) leaves <= vehicles_below I routes 1.
  Proof.
    intros (allowed & _). unfold vehicles_bringing. rewrite sum_swap.
    apply sum_le. intros [count deliveries] (some & fits & nonneg)%allowed.
    set (served := sum (fun v => when (leaf_demand <=? amount_to deliveries v) 1) leaves).
    assert (carried : leaf_demand * served <=
                      when (meets I 1 (map fst deliveries)) (sum snd deliveries)).
    { rewrite <- (amounts_below I 1 2 (2 * n + 1) _ below_hub) by apply nonneg.
      unfold served. rewrite sum_scale. apply sum_le. intros v _. compare_cases; cbn [when]; [lia|].
      rewrite Z.mul_0_r. apply sum_nonneg. intros [w amount] (_ & ?)%nonneg.
      now destruct (w =? v)%nat. }
    replace (sum _ leaves) with (count * served).
    - cbn [tight capacity] in fits. destruct (meets I 1 _); cbn [when] in *.
      + assert (served <= 1) by nia. nia.
      + assert (served <= 0) by nia. nia.
    - unfold served. rewrite sum_scale. apply sum_ext. intros v _. compare_cases; cbn [when]; lia.
  Qed.

  Lemma tight_cost_at_least routes : feasible I routes -> 8 * Z.of_nat n + 4 <= cost I routes.
  Proof.
    intros is_feasible. rewrite <- (vehicles_le_cost tight_valid), tight_edges by assumption.
    pose proof (tight_hub_traffic routes is_feasible).
    enough (twice : sum (fun _ => 2) leaves <= sum (vehicles_below I routes) leaves +
                                               sum (vehicles_bringing routes leaf_demand) leaves).
    { rewrite (sum_constant _ 2) in twice by reflexivity. lia. }
    rewrite sum_add. apply sum_le. intros v leaf%in_seq.
    destruct (tight_leaf v leaf) as (_ & _ & wanted). rewrite <- wanted.
    apply served_whole_or_twice; [apply tight_valid | assumption | rewrite tight_size |]; lia.
  Qed.

  (** ** One vehicle for each leaf *)

  Definition round_trips : list route := map (fun v => (1, [(v, leaf_demand)])) leaves.

  Lemma round_trips_feasible : feasible I round_trips.
  Proof.
    unfold feasible, round_trips. rewrite tight_size. split.
    - intros count deliveries (v & [= <- <-] & ?%in_seq)%in_map_iff. cbn [sum snd tight capacity].
      splits; try lia. intros w amount [[= <- <-] | []]. lia.
    - intros v in_tree. unfold received. rewrite sum_map. cbn [sum].
      rewrite (sum_ext _ (fun w => when (v =? w)%nat leaf_demand))
        by (intros w _; rewrite (Nat.eqb_sym w); lia).
      destruct v as [|[|v]]; [now rewrite sum_indicator..|].
      rewrite sum_at by lia. symmetry. apply tight_leaf. lia.
  Qed.

  Lemma round_trips_cost : cost I round_trips = 8 * Z.of_nat n + 4.
  Proof.
    unfold cost, round_trips. rewrite sum_map, (sum_constant _ 4); [lia|]. intros v leaf.
    cbn [map fst walk]. replace (distance I 0 v) with (distance I v 0)
      by (apply sum_ext; intros; now rewrite xorb_comm).
    rewrite (distance_to_depot tight_valid), (depth_step tight_valid), tight_parent,
      (depth_step tight_valid 1) by (rewrite ?tight_size; lia).
    destruct (tight_leaf v leaf) as (_ & -> & _). change (parent I 1) with 0%nat.
    now rewrite (depth_depot tight_valid).
  Qed.
End Tight.

Theorem tight_family n :
  valid (tight n) /\ lower_bound (tight n) = 6 * Z.of_nat n + 4 /\
  (forall routes, feasible (tight n) routes -> 8 * Z.of_nat n + 4 <= cost (tight n) routes) /\
  exists routes, feasible (tight n) routes /\ cost (tight n) routes = 8 * Z.of_nat n + 4.
Proof.
  splits; eauto using tight_valid, tight_lower_bound, tight_cost_at_least, round_trips_feasible,
    round_trips_cost.
Qed.
