(** The translated solver, from the instance to the routes. *)

From TreeCVRP Require Export Python.Piles Python.HandUp Python.Provenance Python.Instance.
From TreeCVRP Require Export Generated.schedules_becker.

Section Sweep.
  Context {I : instance} (I_valid : valid I) (ids : list val) (length_places demand_places : val).
  Notation Q := (capacity I).
  Notation encoded := (of_instance ids length_places demand_places I).
  Let Q_positive := capacity_positive I I_valid.

  Notation body fuel :=
    (py_sweep_loop1 fuel encoded VCallback (VTuple (map VInt (parents I)))
       (VTuple (table VInt (edge_length I) (size I))) (VList (table VInt (depth I) (size I)))
       (VInt (Z.of_nat (size I)))).
  Notation state s piles n := (of_run Q s, VList (table (of_pile Q) piles n)).

  Lemma absorb_hung v s p s' p' (own := Tip (hang (next_name s) v (demand I v))) :
    distinct s (branches p) ->
    absorbs Q (depth I v) (operate (use_name s)) p [own] s' p' ->
    returns (fun fuel => py_absorb fuel (of_run Q (operate (use_name s))) (of_pile Q p)
                           (of_forest Q [own]) (VInt (depth I v)))
            (of_pile Q p', of_run Q s').
  Proof.
    intros once absorbed. apply (absorb_returns Q_positive); auto using depth_nonneg.
    from_tally once.
  Qed.

  Lemma sweep_depot_turn s piles s' p demand' :
    hangs Q (depth I 0) 0 (demand I 0) s (piles 0%nat) s' p demand' -> pile_holds Q 0 p ->
    (0 < size I)%nat -> names_hold 1 s piles ->
    returns (fun fuel => body fuel (of_vertex 0) (state s piles 1))
            (Py.Next (state (finish Q s' p) piles 0)).
  Proof.
    intros hung holds ? names.
    assert (once : distinct s (branches (piles 0%nat))) by from_tally names.
    apply (finish_returns Q_positive s') in holds.
    2: { intros n. apply (hangs_tally n) in hung. specialize (once n). by_tally. }
    apply runs_returns.
    destruct hung as [? ? ? _ ?%(absorb_hung _ _ _ _ _ once)|[|]]; [now execute_checks..|easy].
  Qed.

  Lemma sweep_vertex_turn v s piles s1 p demand' s2 handed s3 p' :
    hangs Q (depth I v) v (demand I v) s (piles v) s1 p demand' -> pile_holds Q (depth I v) p ->
    hand_up Q (depth I v) s1 p v (edge_length I v) demand' = (s2, handed) ->
    absorbs Q (depth I (parent I v)) s2 (piles (parent I v)) handed s3 p' -> (0 < v < size I)%nat ->
    names_hold (S v) s piles ->
    returns (fun fuel => body fuel (of_vertex v) (state s piles (S v)))
            (Py.Next (state s3 (update piles (parent I v) p') v)).
  Proof.
    intros hung holds handed_up absorbed inside names.
    pose proof (parent_earlier I_valid v (proj1 inside)) as earlier.
    destruct (names_after_turn _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ names earlier hung handed_up absorbed)
      as (once & top & next & _).
    pose proof (absorb_returns Q_positive _ _ _ _ _ _ (depth_nonneg I_valid _) absorbed next).
    assert (first_child : demand' <= 0 -> piles (parent I v) = empty_pile ->
              s3 = s2 /\ returns (fun fuel => py_as_pile fuel (of_forest Q handed)) (of_pile Q p')).
    { intros no_demand empty.
      destruct (hands_up_a_pile _ s1 _ v (edge_length I v) _ holds no_demand) as (q & same & rests).
      rewrite handed_up in same. cbn in same. rewrite empty, same in absorbed.
      apply (absorbs_a_pile Q_positive) in absorbed as (-> & ->); [|assumption].
      rewrite same. auto using as_pile_returns. }
    assert (left : 0 <= demand') by (destruct hung; [lia | apply I_valid]).
    pose proof (hand_up_returns I_valid _ s1 p v _ demand' (depth_nonneg I_valid v)
                  (proj1 (none_negative I I_valid v)) left holds top) as hands.
    rewrite handed_up in hands. clear holds handed_up absorbed names top next left.
    (* Pop the pile, which the test for hanging looks into. *)
    apply runs_returns. do 3 run_step.
    destruct (piles v) as [[|] chain]; [destruct chain as [[[]|]|]|];
      destruct hung as [? ? ? [|nonempty] ?%(absorb_hung _ _ _ _ _ once)|[|(_ & empty)]];
      try discriminate; try lia; clear once; execute_checks; try reflexivity; try assumption.
    (* What is left looks into the parent's pile. *)
    all: assert (Py.index (VList (table (of_pile Q) piles v)) (of_vertex (parent I v)) =
                 Some (of_pile Q (piles (parent I v)))) by eauto 2 with python nocore.
    all: destruct (piles (parent I v)) as [[|] held];
      [destruct held as [[[]|]|]; [..|destruct first_child as (-> & ?); [lia | easy |]]|];
      now execute.
  Qed.

  Lemma sweep_loop v s piles final :
    sweeps I v s piles final -> (v < size I)%nat -> names_hold (S v) s piles ->
    returns (fun fuel => Py.for_loop (body fuel) (map of_vertex (rev (seq 0 (S v))))
                                     (state s piles (S v)))
            (inl (of_run Q final, VList [])).
  Proof.
    induction 1 as [|w ? ? ? ? ? ? ? ? ? ? v u hung ? handed_up absorbed _ IH]; intros inside names;
      apply runs_returns; rewrite seq_S, rev_unit; apply for_loop_turn.
    - eapply runs_call; [eapply sweep_depot_turn; eassumption | cbn; now execute].
    - eapply runs_call; [eapply sweep_vertex_turn; eauto; lia|].
      eapply runs_call; [apply IH; [lia|] | reflexivity].
      eapply names_after_turn; eauto. apply (parent_earlier I_valid). lia.
  Qed.

  Lemma sweep_returns final :
    sweeps I (size I - 1) (fresh_run I) (fun _ => empty_pile) final ->
    returns (fun fuel => py_sweep fuel (of_run Q (fresh_run I)) encoded VCallback)
            (VNone, of_run Q final).
  Proof.
    pose proof (size_positive I_valid). intros loop%sweep_loop; [|lia|];
      replace (S (size I - 1)) with (size I) in * by lia; [|apply names_at_first].
    pose proof (list_of_table (of_pile Q) empty_pile (size I)).
    apply runs_returns. execute. eapply runs_call; [exact loop | now execute].
  Qed.

  Theorem find_routes_returns contracts record :
    length ids = size I ->
    exists final,
      returns (fun fuel => py_find_routes fuel encoded contracts record VCallback)
              (VTuple [VList (map of_route (routes_of (taken final))); of_run Q final]) /\
      sweeps I (size I - 1) (fresh_run I) (fun _ => empty_pile) final /\ complete I final.
  Proof.
    intros as_many_ids. destruct (sweep_sound I_valid) as (final & swept & done).
    destruct (routes_sound I_valid final done) as (?%routes_of_returns & _).
    exists final. split; [|now split]. apply sweep_returns in swept.
    unfold fresh_run in swept. rewrite <- as_many_ids in swept. apply runs_returns. now execute.
  Qed.
End Sweep.
