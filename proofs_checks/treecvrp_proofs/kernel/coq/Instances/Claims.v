(** Routes from anywhere, whose vertices may be any Python values, and when they are feasible. *)

From TreeCVRP Require Export Basics.Sums PythonValues.

Lemma app_is_empty {A} (front back : list A) : front ++ back = [] <-> front = [] /\ back = [].
Proof. split; [apply app_eq_nil | now intros (-> & ->)]. Qed.

Lemma flat_map_is_empty {A B} (image : A -> list B) (P : A -> Prop) :
  (forall x, image x = [] <-> P x) -> forall items, flat_map image items = [] <-> Forall P items.
Proof.
  intros each. induction items as [|x items IH]; [now split|].
  cbn. now rewrite app_is_empty, Forall_cons_iff, each, IH.
Qed.

Section Claims.
  Context (I : instance).
  Notation vertex_of := (vertex_of I).
  Notation known_deliveries := (known_deliveries I).
  Notation known_route := (known_route I).

  Definition is_sound_stop (stop : val * Z) := vertex_of (fst stop) <> None /\ 0 <= snd stop.
  Definition is_sound_claim (c : claim) :=
    1 <= fst c /\ sum snd (snd c) <= capacity I /\ Forall is_sound_stop (snd c).

  Lemma vertex_of_some x v : vertex_of x = Some v <-> x = of_vertex v /\ (v < size I)%nat.
  Proof.
    unfold of_vertex. split.
    - destruct x; try discriminate. cbn. repeat compare_cases; intros [= <-].
      split; [f_equal|]; lia.
    - intros (-> & ?). cbn. repeat compare_cases; try lia. now rewrite Nat2Z.id.
  Qed.

  Lemma known_in_tree stops v amount : In (v, amount) (known_deliveries stops) -> (v < size I)%nat.
  Proof.
    intros ([x ?] & _ & known)%in_flat_map. destruct (vertex_of x) eqn:found; [|easy].
    destruct known as [[= <- _] | []]. now apply vertex_of_some in found.
  Qed.

  Lemma known_as_claim routes :
    (forall count deliveries v amount,
       In (count, deliveries) routes -> In (v, amount) deliveries -> (v < size I)%nat) ->
    map known_route (map as_claim routes) = routes.
  Proof.
    intros in_tree. rewrite map_map, <- map_id. apply map_ext_in. intros [count deliveries] listed.
    specialize (fun v amount => in_tree _ _ v amount listed) as stops_in_tree. clear listed.
    unfold PythonValues.known_route. cbn. f_equal.
    induction deliveries as [|[v amount] rest IH]; [reflexivity|].
    cbn [map PythonValues.known_deliveries flat_map].
    rewrite (proj2 (vertex_of_some _ v)) by eauto with datatypes.
    cbn. f_equal. eauto with datatypes.
  Qed.

  Lemma as_claim_known claims :
    Forall is_sound_claim claims -> map as_claim (map known_route claims) = claims.
  Proof.
    induction 1 as [|[count stops] claims (_ & _ & sound) _ IH]; [reflexivity|].
    cbn in *. rewrite IH. unfold as_claim. cbn. do 2 f_equal.
    induction sound as [|[x amount] rest (known & _) _ same]; [reflexivity|]. cbn in *.
    destruct (vertex_of x) eqn:found; [|easy]. apply vertex_of_some in found as (-> & _).
    cbn. now f_equal.
  Qed.

  Lemma sound_as_claim count deliveries :
    is_sound_claim (as_claim (count, deliveries)) <->
    1 <= count /\ sum snd deliveries <= capacity I /\
    forall v amount, In (v, amount) deliveries -> (v < size I)%nat /\ 0 <= amount.
  Proof.
    unfold is_sound_claim. cbn [as_claim fst snd].
    rewrite sum_map, (sum_ext _ snd), Forall_map, Forall_forall by now intros [].
    do 2 apply and_iff_compat_l. unfold is_sound_stop. split.
    - intros sound v amount (known & ?)%sound. split; [|assumption].
      revert known. cbn. repeat compare_cases; easy || lia.
    - intros allowed [v amount] (? & ?)%allowed. cbn [fst snd].
      now rewrite (proj2 (vertex_of_some _ v)).
  Qed.

  (** Feasibility, in the order in which the checker tests it. *)
  Lemma feasible_claims claims :
    (exists routes, claims = map as_claim routes /\ feasible I routes) <->
    Forall is_sound_claim claims /\
    forall v, (v < size I)%nat -> received (map known_route claims) v = demand I v.
  Proof.
    split.
    - intros (routes & -> & allowed & met). rewrite known_as_claim.
      + split; [|assumption]. apply Forall_map, Forall_forall. intros [count deliveries] ?.
        now apply sound_as_claim, allowed.
      + intros count deliveries v amount (_ & _ & in_tree)%allowed. apply in_tree.
    - intros (sound & met). exists (map known_route claims).
      rewrite as_claim_known by assumption. split; [reflexivity|]. split; [|assumption].
      intros count deliveries listed%(in_map as_claim).
      rewrite as_claim_known in listed by assumption.
      apply sound_as_claim. revert listed. now apply Forall_forall.
  Qed.

  (** ** There is no fault just if the claims are feasible *)

  Lemma no_fault_if breach kind tour vertex found wanted :
    fault_if breach kind tour vertex found wanted = [] <-> breach = false.
  Proof. now destruct breach. Qed.

  Lemma no_stop_faults tour stop : stop_faults I tour stop = [] <-> is_sound_stop stop.
  Proof.
    destruct stop as [x amount]. unfold stop_faults, is_sound_stop. cbn [fst snd].
    rewrite app_is_empty, !no_fault_if, Z.ltb_ge. destruct (vertex_of x); intuition congruence.
  Qed.

  Lemma no_claim_faults tour c : claim_faults I tour c = [] <-> is_sound_claim c.
  Proof.
    destruct c as [count stops]. unfold claim_faults, is_sound_claim. cbn [fst snd].
    rewrite !app_is_empty, !no_fault_if, !Z.ltb_ge, (flat_map_is_empty _ _ (no_stop_faults tour)).
    enough (Forall is_sound_stop stops ->
            sum (fun stop => Z.max 0 (snd stop)) stops = sum snd stops) by intuition lia.
    induction 1 as [|stop ? (_ & ?)]; cbn; lia.
  Qed.

  Lemma no_faults claims :
    faults I claims = [] <-> exists routes, claims = map as_claim routes /\ feasible I routes.
  Proof.
    unfold faults. rewrite feasible_claims, app_is_empty. apply Morphisms_Prop.and_iff_morphism.
    - generalize 1. induction claims as [|c claims IH]; intros first; [now split|].
      cbn [numbered flat_map]. now rewrite app_is_empty, Forall_cons_iff, no_claim_faults, IH.
    - rewrite (flat_map_is_empty _ (fun v => received (map known_route claims) v = demand I v)).
      + rewrite Forall_forall. setoid_rewrite in_seq. split; intros met v ?; apply met; lia.
      + intros v. unfold demand_faults. rewrite app_is_empty, !no_fault_if, !Z.ltb_ge. lia.
  Qed.
End Claims.
