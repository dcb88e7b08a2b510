(** The translated solver, from the instance to the routes. *)

From TreeCVRP Require Export Python.Piles Python.Provenance Python.Instance.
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

  Lemma sweep_depot_turn s piles s' p demand' :
    hangs Q (depth I 0) 0 (demand I 0) s (piles 0%nat) s' p demand' -> pile_holds Q 0 p ->
    (0 < size I)%nat ->
    returns (fun fuel => body fuel (of_vertex 0) (state s piles 1))
            (Py.Next (state (finish Q s' p) piles 0)).
  Proof.
    intros hung ?%(finish_returns s') ?. apply runs_returns.
    destruct hung as [? ? ? _ ?%(absorb_returns Q_positive)|[|]]; [now execute..|easy].
  Qed.

  Lemma sweep_vertex_turn v s piles s1 p demand' s2 handed s3 p' :
    hangs Q (depth I v) v (demand I v) s (piles v) s1 p demand' -> pile_holds Q (depth I v) p ->
    hand_up Q (depth I v) s1 p v (edge_length I v) demand' = (s2, handed) ->
    absorbs Q (depth I (parent I v)) s2 (piles (parent I v)) handed s3 p' -> (0 < v < size I)%nat ->
    returns (fun fuel => body fuel (of_vertex v) (state s piles (S v)))
            (Py.Next (state s3 (update piles (parent I v) p') v)).
  Proof.
    intros hung holds handed_up absorbed inside.
    pose proof (absorb_returns Q_positive _ _ _ _ _ _ absorbed).
    assert (first_child : demand' <= 0 -> piles (parent I v) = empty_pile ->
              s3 = s2 /\ returns (fun fuel => py_as_pile fuel (of_forest Q handed)) (of_pile Q p')).
    { intros no_demand empty.
      destruct (hands_up_a_pile _ s1 _ v (edge_length I v) _ holds no_demand) as (q & same & rests).
      rewrite handed_up in same. cbn in same. rewrite empty, same in absorbed.
      apply (absorbs_a_pile Q_positive) in absorbed as (-> & ->); [|assumption].
      rewrite same. auto using as_pile_returns. }
    pose proof (parent_earlier I_valid v (proj1 inside)).
    pose proof (hand_up_returns Q_positive _ s1 p v (edge_length I v) demand' holds) as hands.
    rewrite handed_up in hands. clear holds handed_up absorbed.
    (* Pop the pile, which the test for hanging looks into. *)
    apply runs_returns. do 3 run_step.
    destruct (piles v) as [[|] chain]; [destruct chain as [[[]|]|]|];
      destruct hung as [? ? ? [|nonempty] ?%(absorb_returns Q_positive)|[|(_ & empty)]];
      try discriminate; try lia; execute; try reflexivity.
    (* What is left looks into the parent's pile. *)
    all: assert (Py.index (VList (table (of_pile Q) piles v)) (of_vertex (parent I v)) =
                 Some (of_pile Q (piles (parent I v)))) by eauto 2 with python nocore.
    all: destruct (piles (parent I v)) as [[|] held];
      [destruct held as [[[]|]|]; [..|destruct first_child as (-> & ?); [lia | easy |]]|];
      now execute.
  Qed.

  Lemma sweep_loop v s piles final :
    sweeps I v s piles final -> (v < size I)%nat ->
    returns (fun fuel => Py.for_loop (body fuel) (map of_vertex (rev (seq 0 (S v))))
                                     (state s piles (S v)))
            (inl (of_run Q final, VList [])).
  Proof.
    induction 1 as [|w ? ? ? ? ? ? ? ? ? ? v u ? ? ? ? _ IH]; intros inside; apply runs_returns;
      rewrite seq_S, rev_unit; apply for_loop_turn.
    - eapply runs_call; [eapply sweep_depot_turn; eassumption | cbn; now execute].
    - eapply runs_call; [eapply sweep_vertex_turn; eauto; lia|].
      eapply runs_call; [apply IH; lia | reflexivity].
  Qed.

  Lemma sweep_returns final :
    sweeps I (size I - 1) (fresh_run I) (fun _ => empty_pile) final ->
    returns (fun fuel => py_sweep fuel (of_run Q (fresh_run I)) encoded VCallback)
            (VNone, of_run Q final).
  Proof.
    pose proof (size_positive I_valid). intros loop%sweep_loop; [|lia].
    replace (S (size I - 1)) with (size I) in loop by lia.
    pose proof (list_of_table (of_pile Q) empty_pile (size I)).
    apply runs_returns. execute. eapply runs_call; [exact loop | now execute].
  Qed.

  (** Theorem 1. *)
  Theorem find_routes_returns contracts record :
    length ids = size I ->
    exists routes run,
      returns (fun fuel => py_find_routes fuel encoded contracts record VCallback)
              (VTuple [VList (map of_route routes); run]) /\
      feasible I routes /\ 3 * cost I routes <= 4 * lower_bound I.
  Proof.
    intros as_many_ids. destruct (sweep_sound I_valid) as (final & swept%sweep_returns & done).
    destruct (routes_sound I_valid final done) as (?%routes_of_returns & ?).
    exists (routes_of (taken final)), (of_run Q final). split; [|assumption].
    unfold fresh_run in swept. rewrite <- as_many_ids in swept. apply runs_returns. now execute.
  Qed.
End Sweep.
