(** Admitting branches to a pile keeps its invariant, is accounted for, and comes to an end. *)

From TreeCVRP Require Export Sweep.StepAccounts.

Section Absorb.
  Context {I : instance} (I_valid : valid I).
  Notation Q := (capacity I).
  Let Q_positive := capacity_positive I I_valid.

  (** A level is long in whichever order its leaves stand. *)
  Lemma climbable_over a name length inner y z :
    climbable Q (a + length) inner -> level_fits Q (demand_of inner) y z ->
    0 <= length -> 0 <= leaf_length y -> 0 <= leaf_length z ->
    (is_branch inner = true -> leaf_length y < a + length \/ leaf_length z < a + length) ->
    climbable Q a (Branch name length [inner; Tip y; Tip z]).
  Proof.
    intros lower fits ? ? ? long. destruct (level_leaves_light Q_positive _ _ _ fits) as (? & ?).
    destruct (label [inner; Tip y; Tip z]) as [[inner' first second]|] eqn:labelled.
    2: { destruct inner; revert labelled; unfold label, rank; now repeat (cbn; compare_cases). }
    apply (climbable_level Q a name length _ inner' first second labelled); auto; revert labelled;
      (destruct inner as [x|]; [inversion_clear lower | specialize (long eq_refl)]);
      unfold label, rank; repeat (cbn; compare_cases); intros [= <- <- <-];
      auto using climbable_leaf; try discriminate; try lia;
      unfold level_fits, is_light in *; cbn in *; try lia;
      rewrite (traffic_one Q_positive) in * by lia; lia.
  Qed.

  (** Slide, then unite with v^1. *)
  Lemma tuck_sound a s chain x :
    is_long_at Q a chain -> is_light Q x -> 0 <= leaf_length x -> can_slide Q chain (Tip x) ->
    is_long_at Q a (tuck chain x) /\ demand_of (tuck chain x) = demand_of chain + leaf_demand x /\
    accounts I a s [chain; Tip x] s [tuck chain x].
  Proof.
    intros ([|? name length children inner first second labelled lower fits ? ? long] & ?)
           light ? slides; [discriminate|].
    unfold tuck. cbn [Definitions.children name_of stem]. rewrite labelled.
    destruct (label_spec _ _ _ _ labelled) as (order & ? & _).
    pose proof (traffic_bounds Q_positive (sum demand_of children + leaf_demand x)) as room.
    unfold can_slide in slides. cbn in slides. rewrite slides, (label_sum _ labelled) in room.
    cbn in room. rewrite (level_traffic Q_positive _ _ _ fits) in room.
    pose proof (traffic_bounds Q_positive (demand_of inner)). unfold level_fits, is_light in *.
    unfold is_long_at. splits; auto.
    - apply climbable_over; auto; unfold level_fits; cbn; lia.
    - cbn. rewrite (label_sum _ labelled). cbn. lia.
    - eapply accounts_then; [now apply slide_accounts|]. apply accounts_within; auto.
      eapply (accounts_among [inner; Tip second]).
      + apply (unite_accounts I_valid _ _ first x). unfold can_unite. lia.
      + rewrite order. rearrange.
      + rearrange.
  Qed.

  (** What falls at each turn of [absorb]. *)
  Definition weight b := match b with Tip x => if Q <=? leaf_demand x then 4 else 3 | _ => 3 end.
  Definition measure p waiting := 2 * Z.of_nat (length (pile_leaves p)) + sum weight waiting.

  Definition turn_is_sound a s p b (turn : run * pile * forest) :=
    let '(s', p', again) := turn in
    pile_holds Q a p' /\ Forall (may_wait Q a) again /\ measure p' again < measure p [b] /\
    accounts I a s (b :: branches p) s' (again ++ branches p').

  (** The invariant and the measure, on a pile whose leaves are listed. *)
  Ltac check_pile :=
    unfold pile_holds, measure, is_light in *; cbn in *;
    rewrite ?Forall_cons_iff in *; unpack; cbn; splits; auto; repeat compare_cases; lia.

  (** A step's account, with the rest of the pile standing by. *)
  Ltac beside others step :=
    eapply (accounts_among others); [apply step | unfold branches; rearrange..].

  Lemma light_may_wait a x : is_light Q x -> 0 <= leaf_length x -> may_wait Q a (Tip x).
  Proof. unfold is_light. cbn. destruct (leaf_clients x); lia. Qed.

  Lemma three_leaves_left a x y z :
    Forall (fun x => is_light Q x /\ 0 <= leaf_length x) [x; y; z] ->
    2 * Q < leaf_demand x + leaf_demand y + leaf_demand z ->
    let left := map Tip (left_over (three_leaves Q a x y z)) in
    Forall (may_wait Q a) left /\ sum weight left <= 6.
  Proof.
    rewrite !Forall_cons_iff. unfold three_leaves, three_leaves_far, sort_three, is_light.
    intros. repeat compare_cases; cbn - [may_wait];
      (split; [repeat apply Forall_cons; auto; apply light_may_wait; unfold is_light; cbn
              |repeat compare_cases]); lia.
  Qed.

  Lemma meet_sound a s leaves chain x :
    pile_holds Q a (Pile leaves chain) -> is_light Q x -> 0 <= leaf_length x -> no_room Q chain x ->
    turn_is_sound a s (Pile leaves chain) (Tip x) (meet Q a s leaves chain x).
  Proof.
    intros holds ? ? ?. set (held := branches (Pile [] chain)).
    assert (unites : forall y, 0 < leaf_demand y -> leaf_demand y + leaf_demand x <= Q ->
                               accounts I a s [Tip y; Tip x] (operate s) [Tip (unite y x)]).
    { intros. apply accounts_operate, (unite_accounts I_valid).
      unfold can_unite, is_light in *. lia. }
    destruct leaves as [|y [|z [|]]]; [| | |now destruct holds]; cbn [meet];
      repeat compare_cases; unfold turn_is_sound.
    - splits; try check_pile. beside (Tip x :: held) (@accounts_nothing I a s []).
    - splits; try check_pile. beside held (unites y ltac:(check_pile) ltac:(lia)).
    - splits; try check_pile. beside (Tip x :: Tip y :: held) (@accounts_nothing I a s []).
    - splits; try check_pile. beside (Tip z :: held) (unites y ltac:(check_pile) ltac:(lia)).
    - splits; try check_pile. beside (Tip y :: held) (unites z ltac:(check_pile) ltac:(lia)).
    - splits; try check_pile; [|beside held (accounts_operate (group_accounts I_valid a s y z x))].
      constructor; auto.
      apply climbable_over; try discriminate; try apply climbable_leaf; try check_pile.
      unfold level_fits. cbn. rewrite (traffic_one Q_positive); check_pile.
    - assert (light : Forall (fun x => is_light Q x /\ 0 <= leaf_length x) [y; z; x]) by check_pile.
      destruct (three_leaves_left a y z x light) as (? & ?); [lia|].
      splits; auto; try check_pile.
      beside held (three_leaves_accounts I_valid a s y z x light ltac:(lia)).
  Qed.

  Lemma receive_chain_sound a s p b :
    0 <= a -> pile_holds Q a p -> is_long_at Q a b -> turn_is_sound a s p b (receive Q a s p b).
  Proof.
    intros deep (light & pair & held) long.
    destruct b as [|name length children]; [now destruct long|].
    destruct p as [leaves [chain|]]; cbn - [may_wait] in *; splits; auto.
    - unfold pile_holds. cbn. splits; auto. eapply Forall_impl, light. cbn. tauto.
    - unfold measure. cbn. lia.
    - beside (map Tip leaves) (sibling_chains_accounts I_valid a s _ _ held long deep).
    - unfold pile_holds. cbn. auto.
    - apply Forall_map. eapply Forall_impl, light. intros x (? & ? & _). now apply light_may_wait.
    - destruct leaves as [|? [|? [|]]]; check_pile.
    - beside (Branch name length children :: map Tip leaves) (@accounts_nothing I a s []).
  Qed.

  Lemma receive_leaf_sound a s p x :
    0 <= a -> pile_holds Q a p -> may_wait Q a (Tip x) ->
    turn_is_sound a s p (Tip x) (receive Q a s p (Tip x)).
  Proof.
    intros deep holds waits. pose proof waits as (? & ? & _). cbn [receive].
    destruct (Z.leb_spec Q (leaf_demand x)) as [full|].
    - pose proof (traffic_bounds Q_positive (leaf_demand x + 1)). unfold turn_is_sound.
      splits; auto.
      + cbn [peel left_over]. compare_cases; cbn [map]; constructor; auto.
        apply light_may_wait; unfold is_light, full_loads in *; cbn; lia.
      + unfold measure, peel, full_loads. cbn. repeat (compare_cases; cbn in * ); lia.
      + beside (branches p) (peel_accounts I_valid a s x waits full deep).
    - assert (is_light Q x) by (unfold is_light; lia).
      destruct p as [leaves [chain|]]; cbn [pile_chain pile_leaves]; [|now apply meet_sound].
      destruct (Z.eqb_spec (traffic Q (demand_of chain + leaf_demand x))
              (traffic Q (demand_of chain)))
        as [slides|].
      + destruct holds as (light & ? & long).
        destruct (tuck_sound a s chain x) as (? & heavier & step); auto.
        unfold turn_is_sound. splits; auto.
        * unfold pile_holds. cbn. splits; auto.
          eapply Forall_impl, light. cbn. rewrite heavier, slides. intuition lia.
        * unfold measure. cbn. compare_cases; lia.
        * beside (map Tip leaves) (accounts_operate (accounts_operate step)).
      + apply meet_sound; auto. cbn. pose proof (traffic_bounds Q_positive (demand_of chain)).
        pose proof (traffic_is Q_positive (traffic Q (demand_of chain))
                (demand_of chain + leaf_demand x)).
        lia.
  Qed.

  Lemma measure_nonneg p waiting : 0 <= measure p waiting.
  Proof.
    enough (0 <= sum weight waiting) by (unfold measure; lia).
    apply sum_nonneg. intros [] _; cbn; try compare_cases; lia.
  Qed.

  Theorem absorb_sound a s p waiting :
    0 <= a -> pile_holds Q a p -> Forall (may_wait Q a) waiting ->
    exists s' p', absorbs Q a s p waiting s' p' /\ pile_holds Q a p' /\
                  accounts I a s (waiting ++ branches p) s' (branches p').
  Proof.
    intros deep. remember (measure p waiting) as m eqn:measured. revert s p waiting measured.
    induction m as [m IH] using (well_founded_ind (Z.lt_wf 0)).
    intros s p [|b waiting] -> holds all_wait.
    - exists s, p. auto using absorbs_nothing, accounts_nothing.
    - apply Forall_cons_iff in all_wait as (waits & ?).
      assert (turn : turn_is_sound a s p b (receive Q a s p b)).
      { destruct b; [apply receive_leaf_sound | apply receive_chain_sound]; easy. }
      destruct (receive Q a s p b) as [[s' p'] again] eqn:received.
      destruct turn as (? & ? & ? & step).
      destruct (IH (measure p' (again ++ waiting)))
        with (s := s') (p := p') (waiting := again ++ waiting)
        as (s'' & p'' & ? & ? & rest); auto.
      { split; [apply measure_nonneg|]. unfold measure in *. rewrite sum_app. cbn [sum] in *. lia. }
      { now apply Forall_app. }
      exists s'', p''. splits; eauto using absorbs_first.
      eapply accounts_then, rest. apply (accounts_among waiting _ _ step); rearrange.
  Qed.
End Absorb.
