(** [is_valid] decides [valid]. Since it is given any integers, no fact about trees may be assumed
    until it has been checked. *)

From TreeCVRP Require Export Python.Arrays Python.Deciding Generated.spec_instance.

(** What the main loop checks of each vertex but the depot. *)
Definition is_well_placed I v : Prop :=
  0 <= nth v (parents I) 0 < Z.of_nat v /\ 0 <= edge_length I v /\ 0 <= demand I v /\
  below I (parent I v) (v - 1) = true.

Lemma valid_by_vertices I :
  valid I <->
  (0 < size I)%nat /\ length (lengths I) = size I /\ length (demands I) = size I /\
  0 < capacity I /\ nth 0 (parents I) 0 = -1 /\ edge_length I 0 = 0 /\ 0 <= demand I 0 /\
  forall v, (0 < v < size I)%nat -> is_well_placed I v.
Proof.
  split.
  - intros I_valid. splits; try apply I_valid.
    + apply (size_positive I_valid).
    + apply nth_error_nth, I_valid.
    + intros [|v] in_tree; [lia|]. unfold is_well_placed. replace (S v - 1)%nat with v by lia.
      splits; now apply I_valid.
  - intros (not_empty & ? & ? & ? & depot_parent & ? & ? & placed). constructor; auto.
    + now rewrite (nth_error_nth' _ 0 not_empty), depot_parent.
    + intros [|v]; [lia|]. destruct (Nat.lt_ge_cases (S v) (size I)).
      * split; apply placed; lia.
      * unfold edge_length, demand. now rewrite !nth_overflow by lia.
    + apply placed.
    + intros v in_tree. replace v with (S v - 1)%nat at 2 by lia. apply placed. lia.
Qed.

Lemma index_ints kind items v :
  (v < length items)%nat ->
  Py.index (VSeq kind (map VInt items)) (of_vertex v) = Some (VInt (nth v items 0)).
Proof. intros. now rewrite (list_as_table _ _ 0), index_table. Qed.

Lemma len_ints kind items : Py.len (VSeq kind (map VInt items)) = Some (of_vertex (length items)).
Proof. cbn. now rewrite map_length. Qed.

#[local] Hint Resolve index_ints len_ints : python.
#[local] Hint Extern 1 (Py.index _ (VInt 0) = _) => apply (index_ints _ _ 0); lia : python.

Lemma is_valid_checks_types items :
  returns (fun fuel => Py.for_loop (py_is_valid_loop1 fuel) items tt)
          (if forallb Py.is_int items then inl tt else inr (VBool false)).
Proof. exists O. intros. now induction items as [|[] items IH]. Qed.

Lemma all_ints items : forallb Py.is_int items = true <-> exists numbers, items = map VInt numbers.
Proof.
  split; [|intros (numbers & ->); now induction numbers].
  induction items as [|[number| | | | | | |] items IH]; try discriminate; [now exists []|].
  intros (numbers & ->)%IH. now exists (number :: numbers).
Qed.

Section Climbing.
  Context I v (in_range : (0 < v < length (parents I))%nat).
  Context (depot_parent : nth 0 (parents I) 0 = -1) (has_parent : 0 <= nth v (parents I) 0).
  Context (checked : forall u, (0 < u < v)%nat -> 0 <= nth u (parents I) 0 < Z.of_nat u).

  Lemma reaches_only_earlier e steps :
    forall u, (u < v)%nat -> reaches I e u steps = true -> (e <= u)%nat.
  Proof.
    induction steps as [|steps IH]; intros u earlier; cbn [reaches]; compare_vertices; try lia.
    assert (parent I u <= u)%nat by (unfold parent; pose proof (checked u); destruct u; lia).
    intros ?%IH; lia.
  Qed.

  (** The inner loop stops at the parent of v exactly if that is above the vertex it starts at. *)
  Lemma is_valid_climbs (post : _ -> Prop) steps : forall u,
    (u < v)%nat -> (u <= steps)%nat ->
    (forall last, (last <= u)%nat -> last = parent I v <-> reaches I (parent I v) u steps = true ->
       post (inl (of_vertex last))) ->
    loops (fun fuel => py_is_valid_loop3 fuel (VTuple (map VInt (parents I))) (of_vertex v))
          (of_vertex u) post.
  Proof.
    assert (Z.of_nat (parent I v) = nth v (parents I) 0) by (unfold parent; lia).
    induction steps as [|steps IH]; intros u earlier enough at_end; turn.
    - apply at_end; [lia|]. cbn. compare_vertices; lia.
    - pose proof (checked u).
      assert (as_vertex : nth u (parents I) 0 = Z.of_nat (parent I u)) by (unfold parent; lia).
      rewrite as_vertex. apply IH; [lia..|]. intros last ? arrives.
      apply at_end; [lia|]. rewrite arrives. cbn [reaches]. compare_vertices; [lia | reflexivity].
    - apply at_end; [lia|]. split.
      + intros ->. cbn. now rewrite Nat.eqb_refl.
      + intros ?%reaches_only_earlier; lia.
  Qed.
End Climbing.

Lemma is_valid_checks_vertex I v :
  length (lengths I) = size I -> length (demands I) = size I -> nth 0 (parents I) 0 = -1 ->
  (0 < v < size I)%nat -> (forall u, (0 < u < v)%nat -> is_well_placed I u) ->
  runs (fun fuel => py_is_valid_loop2 fuel (VTuple (map VInt (parents I)))
          (VTuple (map VInt (lengths I))) (VTuple (map VInt (demands I))) (of_vertex v) tt)
       (fun turn => turn = Py.Next tt /\ is_well_placed I v \/
                    turn = Py.Return (VBool false) /\ ~ is_well_placed I v).
Proof.
  unfold size. intros ? ? depot_parent in_range checked.
  unfold is_well_placed, edge_length, demand, below.
  execute; [right; split; [reflexivity | lia] ..|].
  replace (Z.of_nat v - 1) with (Z.of_nat (v - 1)) by lia.
  apply is_valid_climbs with (steps := (v - 1)%nat); [lia.. | apply checked | lia | lia |].
  intros last ? arrives.
  execute; [left | right]; rewrite <- arrives; unfold parent; (split; [reflexivity | lia]).
Qed.

Theorem is_valid_decides ids length_places demand_places I :
  decides (fun fuel => py_is_valid fuel (of_instance ids length_places demand_places I))
          (valid I /\ length ids = size I).
Proof.
  eapply decides_iff; [apply and_iff_compat_r, valid_by_vertices|].
  apply runs_decides. unfold size, edge_length, demand.
  execute; try (exists false; split; [reflexivity | lia]).
  eapply runs_call; [apply is_valid_checks_types|].
  rewrite <- !map_app, (proj2 (all_ints _)) by eauto.
  execute; try (exists false; split; [reflexivity | lia]).
  apply for_loop_up with (invariant := fun v _ => forall u, (0 < u < v)%nat -> is_well_placed I u).
  - lia.
  - intros v [] in_range checked.
    eapply runs_weaken; [apply is_valid_checks_vertex; unfold size; auto; lia|].
    intros turn [(-> & placed) | (-> & misplaced)].
    + intros u ?. destruct (Nat.eq_dec u v) as [->|]; [assumption | apply checked; lia].
    + execute. exists false. split; [reflexivity|]. split; [discriminate|].
      intros (all_valid & _). destruct misplaced. apply all_valid. lia.
  - intros [] checked. execute. exists true. split; [reflexivity|]. split; [intros _|reflexivity].
    splits; try lia. intros v ?. apply checked. lia.
Qed.

(** Whatever its four tuples and its capacity hold, an accepted [Instance] encodes a valid one. *)
Theorem is_valid_accepts_only_instances ids parent length demand Q length_places demand_places :
  let object := VObject c_Instance [VTuple ids; VTuple parent; VTuple length; VTuple demand; Q;
                                    length_places; demand_places] in
  returns (fun fuel => py_is_valid fuel object) (VBool true) ->
  exists I, valid I /\ object = of_instance ids length_places demand_places I.
Proof.
  intros object accepted. destruct (forallb Py.is_int (Q :: parent ++ length ++ demand)) eqn:ints.
  - destruct Q as [Q| | | | | | |]; try discriminate. cbn in ints.
    rewrite !forallb_app, !andb_true_iff, !all_ints in ints.
    destruct ints as ((parents & ->) & (lengths & ->) & demands & ->).
    exists (Instance parents lengths demands Q). split; [|reflexivity].
    now apply (decides_true _ _ (is_valid_decides ids length_places demand_places _)).
  - enough (VBool true = VBool false) by discriminate.
    apply (returns_unique _ _ _ accepted), runs_returns. clear accepted. unfold object.
    execute; try reflexivity. eapply runs_call; [apply is_valid_checks_types|].
    cbn [forallb] in ints. replace (Py.is_int Q) with true in ints. cbn [andb] in ints.
    rewrite ints. now execute.
Qed.
