(** The sweep calls at most 11n steps. The potential is the measure that makes [absorb] end. *)

From TreeCVRP Require Export Sweep.Potential Termination.Counting.

Section StepCount.
  Context {I : instance} (I_valid : valid I).
  Notation Q := (capacity I).
  Notation weight := (weight (I := I)).
  Notation swept := (sweeps I (size I - 1) (fresh_run I) (fun _ => empty_pile)).

  Definition in_pile p := 2 * Z.of_nat (length (pile_leaves p)).

  (** A turn takes one call, or two to tuck a leaf away. *)
  Lemma receive_calls a s p b :
    let '(s', p', again) := receive Q a s p b in
    calls s' <= calls s + 1 \/ calls s' = calls s + 2 /\ in_pile p' = in_pile p /\ again = [].
  Proof.
    destruct p as [[|y [|z more]] [chain|]], b; cbn [receive meet pile_chain pile_leaves];
      repeat compare_cases; cbn [calls emit operate use_name]; try (left; lia); right; splits;
      easy || lia.
  Qed.

  Lemma receive_pays_for_calls a s p b :
    0 <= a -> pile_holds Q a p -> may_wait Q a b ->
    let '(s', p', again) := receive Q a s p b in
    calls s' + in_pile p' + sum weight again <= calls s + in_pile p + weight b.
  Proof.
    intros deep holds waits. pose proof (receive_calls a s p b) as few.
    assert (turn : turn_is_sound (I := I) a s p b (receive Q a s p b))
      by (destruct b; [apply receive_leaf_sound | apply receive_chain_sound]; easy).
    assert (3 <= weight b) by (destruct b; cbn; try compare_cases; lia).
    destruct (receive Q a s p b) as [[s' p'] again], turn as (_ & _ & falls & _).
    unfold measure, in_pile in *. destruct few as [|(? & ? & ->)]; cbn [sum] in *; lia.
  Qed.

  Lemma hand_up_pays_for_calls a s p vertex length demand :
    pile_holds Q a p ->
    let '(s', handed) := hand_up Q a s p vertex length demand in
    calls s' + sum weight handed <= calls s + in_pile p + 6.
  Proof.
    intros (light & few & held). unfold hand_up.
    assert (0 <= in_pile p) by (unfold in_pile; lia).
    assert (sum weight (unzip (Branch (Z.of_nat vertex) length (branches p))) <= in_pile p + 5).
    { destruct p as [[|y [|z [|]]] [[]|]]; try contradiction few; try now destruct held.
      all: cbn in light; rewrite ?Forall_cons_iff in light; unfold is_light in light;
        unfold in_pile; cbn; repeat compare_cases; lia. }
    destruct (is_empty p); [repeat (compare_cases; cbn); lia|].
    destruct (label _) as [[inner]|]; [destruct (_ =? _); [|destruct (_ && _)]|];
      cbn - [unzip]; try lia.
    destruct inner; cbn; try compare_cases; lia.
  Qed.

  Theorem calls_are_few final : swept final -> calls final <= 11 * Z.of_nat (size I).
  Proof.
    apply (sweep_uses_little I_valid calls in_pile weight 5 6). split.
    - easy.
    - intros. cbn. compare_cases; lia.
    - exact receive_pays_for_calls.
    - intros a s p vertex length demand paid%(hand_up_pays_for_calls a s p vertex length demand).
      destruct (hand_up _ _ _ _ _ _ _). compare_cases; cbn [when]; lia.
    - intros s [[|y [|z [|]]] [chain|]] (_ & few & _); try contradiction few; unfold in_pile;
        cbn; lia.
  Qed.

  (** The count does rise: each tour set took a call. *)
  Theorem tour_sets_are_calls final : swept final -> Z.of_nat (length (taken final)) <= calls final.
  Proof.
    intros paid%(sweep_uses_little I_valid (fun s => how_many (taken s) - calls s)
                                   (fun _ => 0) (fun _ => 0) 0 0); [rewrite length_as_sum; lia|].
    split.
    - easy.
    - intros. cbn. lia.
    - intros a s [[|y [|z more]] [chain|]] [x|] _ _ _; cbn [receive meet pile_chain pile_leaves];
        repeat compare_cases; rewrite (sum_zero (fun _ => 0)) by reflexivity;
        cbn [emit operate use_name taken calls]; rewrite ?sum_app; cbn [sum]; lia.
    - intros a s p vertex length demand _. unfold hand_up.
      destruct (0 <? demand), (is_empty p), (label (branches p)) as [[]|]; try destruct (_ =? _);
        try destruct (_ && _); rewrite (sum_zero (fun _ => 0)) by reflexivity;
        cbn; rewrite ?sum_app; cbn; lia.
    - intros s [[|y [|z [|]]] [chain|]] (_ & few & _); try contradiction few; cbn;
        rewrite ?sum_app; cbn; lia.
  Qed.
End StepCount.
