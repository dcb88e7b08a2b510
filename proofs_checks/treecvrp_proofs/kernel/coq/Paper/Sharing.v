(** Sharing out a solution's deliveries among those who own the demand.

    A leaf may stand for several owners: the leaves merged into it, or a vertex of the instance.
    Cut the solution into single vehicles and single units of demand, and hand each unit to an
    owner. The number of units is no concern, since nothing here is ever run. *)

From TreeCVRP Require Export Paper.Reach.

Definition copies {A} (count : A -> Z) items :=
  flat_map (fun x => repeat x (Z.to_nat (count x))) items.

Lemma sum_copies {A} (count g : A -> Z) items :
  (forall x, In x items -> 0 <= count x) ->
  sum g (copies count items) = sum (fun x => count x * g x) items.
Proof.
  intros signs. unfold copies. rewrite sum_flat_map. apply sum_ext. intros x ?%signs.
  rewrite <- (Z2Nat.id (count x)) at 2 by assumption.
  induction (Z.to_nat (count x)); cbn [repeat sum]; lia.
Qed.

Lemma in_copies {A} (count : A -> Z) items x :
  In x (copies count items) -> In x items /\ 0 < count x.
Proof.
  intros (y & ? & copy)%in_flat_map. rewrite (repeat_spec _ _ _ copy). split; [assumption|].
  destruct (count y); [destruct copy | lia | destruct copy].
Qed.

Lemma count_by_sum l name :
  Z.of_nat (count_occ Z.eq_dec l name) = sum (fun n => when (n =? name) 1) l.
Proof.
  induction l as [|n l IH]; cbn; [reflexivity|].
  destruct (Z.eq_dec n name); compare_cases; cbn [when]; lia.
Qed.

Lemma when_scale condition amount : amount * when condition 1 = when condition amount.
Proof. destruct condition; cbn; lia. Qed.

(** One leaf name for each unit that a vehicle carries. *)
Definition cargo t := map (fun s => leaf_name (fst s)) (copies snd (stops t)).

Lemma sum_cargo g t :
  Forall (fun s => 0 < snd s) (stops t) ->
  sum g (cargo t) = sum (fun s => snd s * g (leaf_name (fst s))) (stops t).
Proof.
  rewrite Forall_forall. intros positive. unfold cargo. rewrite sum_map. apply sum_copies.
  intros s ?%positive. lia.
Qed.

Lemma cargo_is_visited t name : In name (cargo t) -> visits t name = true.
Proof. intros ((x & amount) & <- & (? & _)%in_copies)%in_map_iff. apply visits_iff. eauto. Qed.

Lemma cargo_is_delivered {Q ts T} name :
  solves Q ts T ->
  sum (fun n => when (n =? name) 1) (flat_map cargo (copies vehicles ts)) = demand_at T name.
Proof.
  intros (sound & ->). rewrite sum_flat_map, sum_copies by (intros t ?%sound; lia).
  rewrite Z.add_0_r. apply sum_ext. intros t (_ & _ & positive)%sound.
  rewrite sum_cargo by assumption. f_equal. apply sum_ext. intros (x & amount) _. apply when_scale.
Qed.

Section Sharing.
  (** Each owner has an amount of the demand at the leaf named by its home. The price of carrying
      units to some owners is at most the cost of any tour that stops at their homes. *)
  Context {A : Type} (owners : list A) (amount home : A -> Z) (price : list A -> Z).
  Context {Q : Z} {T : forest}.
  Hypothesis amounts_nonnegative : forall x, In x owners -> 0 <= amount x.
  Hypothesis demand_is_owned :
    forall name, demand_at T name = sum (fun x => when (home x =? name) (amount x)) owners.
  Hypothesis price_is_covered : forall units visited,
    (forall x, In x units -> In x owners /\ 0 < amount x /\ visited (home x) = true) ->
    price units <= 2 * reach visited T.

  Lemma hand_out singles : forall units,
    (forall t, In t singles -> load t <= Q /\ Forall (fun s => 0 < snd s) (stops t)) ->
    incl units (copies amount owners) -> flat_map cargo singles = map home units ->
    exists loads,
      concat loads = units /\ (forall carried, In carried loads -> sum (fun _ => 1) carried <= Q) /\
      sum price loads <= sum (fun t => 2 * reach (visits t) T) singles.
  Proof.
    induction singles as [|t singles IH]; intros units sound owned aligned.
    - exists []. now destruct units.
    - symmetry in aligned. apply map_eq_app in aligned as (carried & rest & -> & first & later).
      apply incl_app_inv in owned as (owned & owned_later).
      destruct (IH rest) as (loads & <- & fit & cheaper); auto using in_cons.
      destruct (sound t (in_eq _ _)) as (light & positive).
      exists (carried :: loads). splits; [reflexivity|..].
      + intros other [<-|]; [|auto].
        rewrite <- (sum_map home (fun _ => 1)), first, sum_cargo by assumption.
        rewrite (sum_ext _ snd); [assumption | intros; lia].
      + apply Z.add_le_mono; [|assumption]. apply price_is_covered. intros x member.
        destruct (in_copies _ _ _ (owned x member)). splits; [assumption..|].
        apply cargo_is_visited. rewrite <- first. now apply in_map.
  Qed.

  (** Each load lists an owner once for each unit that one vehicle brings it. *)
  Lemma share_out {ts} :
    solves Q ts T ->
    exists loads,
      (forall carried, In carried loads -> sum (fun _ => 1) carried <= Q /\ incl carried owners) /\
      (forall g, sum (sum g) loads = sum (fun x => amount x * g x) owners) /\
      sum price loads <= tours_cost T ts.
  Proof.
    intros solved.
    assert (matching :
              Permutation (flat_map cargo (copies vehicles ts)) (map home (copies amount owners))).
    { apply (Permutation_count_occ Z.eq_dec). intros name. apply Nat2Z.inj. rewrite !count_by_sum.
      rewrite (cargo_is_delivered name solved), demand_is_owned, sum_map, sum_copies by assumption.
      apply sum_ext. intros. symmetry. apply when_scale. }
    apply Permutation_map_inv in matching as (units & aligned & order).
    destruct solved as (sound & _).
    destruct (hand_out (copies vehicles ts) units) as (loads & <- & fit & cheaper).
    - now intros t (?%sound & _)%in_copies.
    - intros x. now rewrite order.
    - assumption.
    - exists loads. splits.
      + split; [auto|]. intros x ?. apply (in_copies amount). rewrite order. apply in_concat. eauto.
      + intros g. rewrite <- sum_copies, (sum_permutation g _ _ order) by assumption.
        rewrite <- (map_id loads) at 2. now rewrite <- flat_map_concat_map, sum_flat_map.
      + rewrite tours_cost_by_reach, <- sum_copies; [assumption|]. intros t ?%sound. lia.
  Qed.
End Sharing.
