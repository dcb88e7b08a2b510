(** The three loops of [judge]. *)

From TreeCVRP Require Export Python.Metric Instances.Claims Generated.spec_checker.

Lemma vertex_cases I x :
  is_number_or_name x ->
  (exists name, x = VStr name /\ vertex_of I (VStr name) = None) \/
  (exists n, x = VInt n /\ vertex_of I (VInt n) = None /\ ~ 0 <= n < Z.of_nat (size I)) \/
  exists v, x = of_vertex v /\ vertex_of I (of_vertex v) = Some v /\ (v < size I)%nat.
Proof.
  intros [(n & ->) | (name & ->)]; [right | eauto].
  destruct (vertex_of I (VInt n)) as [v|] eqn:found.
  - right. exists v. now destruct (proj1 (vertex_of_some _ _ _) found) as (<- & ?).
  - left. exists n. splits; trivial. revert found. cbn. repeat compare_cases; easy || lia.
Qed.

(* [last_tour] holds values that are only copied into faults. *)
Notation any_values := (table (fun x : val => x)).
#[local] Hint Extern 1 (Py.list_of VNone _ = _) => apply (list_of_table (fun x => x)) : python.
#[local] Hint Extern 1 (Py.store (VList (any_values _ _)) _ _ = _) =>
  apply (store_table (fun x => x)); assumption : python.

Section Judge.
  Context {I : instance}.
  Notation of_amounts got := (VList (table VInt got (size I))).
  Notation of_last_tours last := (VList (any_values last (size I))).

  Lemma judge_stops tour count (post : _ -> Prop) stops : forall got last found load visited,
    (forall x amount, In (x, amount) stops -> is_number_or_name x) ->
    (forall got' last' found' load',
       (forall v, got' v = got v + received [known_route I (count, stops)] v) ->
       (forall v, last' v = if stops_at I v stops then tour else last v) ->
       found' = found ++ flat_map (stop_faults I tour) stops ->
       load' = load + sum (fun stop => Z.max 0 (snd stop)) stops ->
       post (inl (of_amounts got', of_last_tours last', VList found', VInt load',
                  VList (visited ++ map of_vertex (map fst (known_deliveries I stops)))))) ->
    runs (fun fuel =>
            Py.for_loop (py_judge_loop2 fuel tour (VInt count)) (map of_claimed_stop stops)
              (of_amounts got, of_last_tours last, VList found, VInt load, VList visited))
         post.
  Proof.
    induction stops as [|[x amount] stops IH]; intros got last found load visited readable at_end.
    { execute. cbn in at_end. rewrite !app_nil_r in at_end. apply at_end; easy || lia. }
    apply for_loop_turn. unfold of_claimed_stop at 1. unfold stops_at in *.
    cbn [received sum known_route known_deliveries flat_map fst snd stop_faults] in *.
    destruct (vertex_cases I x (readable x amount (or_introl eq_refl)))
      as [(name & -> & known) | [(n & -> & known & outside) | (v & -> & known & in_tree)]].
    all: rewrite known in at_end; execute; (apply IH; [eauto with datatypes|]).
    all: intros got' last' found' load' adds lasts -> ->; rewrite <- ?app_assoc.
    all: apply at_end; clear IH at_end; [intros w; rewrite adds | intros w; rewrite lasts | | lia].
    all: try (compare_cases; lia || reflexivity).
    all: unfold update, known_deliveries; cbn; rewrite ?(Nat.eqb_sym v w); try (reflexivity || lia).
    all: destruct (Nat.eqb_spec w v) as [->|]; cbn; lia || now destruct (existsb _ _).
  Qed.

  Lemma judge_routes metric kind (post : _ -> Prop) claims : forall first got last total found,
    (forall through, Forall (fun v => (v < size I)%nat) through ->
       returns (fun fuel => py_Metric_tour_cost fuel metric (VList (map of_vertex through)))
               (VInt (walk I 0 through))) ->
    are_readable claims ->
    (forall got' last' found',
       (forall v, got' v = got v + received (map (known_route I) claims) v) ->
       (forall v, last' v = last_tour I v (numbered first claims) (last v)) ->
       found' = found ++ flat_map (fun '(t, c) => claim_faults I t c) (numbered first claims) ->
       post (inl (of_amounts got', of_last_tours last',
                  VInt (total + cost I (map (known_route I) claims)), VList found'))) ->
    runs (fun fuel => Py.for_loop (py_judge_loop1 fuel metric (VInt (capacity I)))
                        (Py.enumerate first (map (of_claim kind) claims))
                        (of_amounts got, of_last_tours last, VInt total, VList found))
         post.
  Proof.
    unfold are_readable. induction claims as [|[count stops] claims IH];
      intros first got last total found measures readable at_end.
    { execute. rewrite <- (Z.add_0_r total). apply at_end; cbn; auto with datatypes zarith. }
    assert (walked : Forall (fun v => (v < size I)%nat) (map fst (known_deliveries I stops))).
    { apply Forall_map, Forall_forall. intros [v amount]. apply known_in_tree. }
    apply measures in walked. pose proof (Z.mod_1_r count).
    cbn [map Py.enumerate]. apply for_loop_turn. unfold of_claim at 1. execute.
    all: apply judge_stops; [eauto with datatypes|].
    all: intros got' last' found' load adds lasts -> ->; rewrite Z.add_0_l; cbn [app]; execute.
    all: apply IH; [assumption | eauto with datatypes |].
    all: intros got'' last'' found'' adds_later lasts_later ->; rewrite <- Z.add_assoc.
    all: apply at_end; [intros v; rewrite adds_later, adds; unfold received; cbn; lia |
                        intros v; now rewrite lasts_later, lasts |].
    all: cbn [numbered flat_map claim_faults]; rewrite <- !app_assoc.
    all: do 2 compare_cases; lia || reflexivity.
  Qed.

  Lemma judge_demands got last : forall count first found,
    (first + count <= size I)%nat ->
    returns (fun fuel =>
               Py.for_loop (py_judge_loop3 fuel (of_last_tours last))
                 (Py.enumerate (Z.of_nat first)
                    (map (fun v => VTuple [VInt (got v); VInt (demand I v)]) (seq first count)))
                 (VList found))
            (inl (VList (found ++ flat_map (fun v => demand_faults I (last v) v (got v))
                                           (seq first count)))).
  Proof.
    induction count as [|count IH]; intros first found in_tree; apply runs_returns.
    { cbn. execute. now rewrite app_nil_r. }
    assert (Py.index (of_last_tours last) (VInt (Z.of_nat first)) = Some (last first)).
    { apply (index_table (fun x => x)). lia. }
    cbn [seq map Py.enumerate] in *. replace (Z.of_nat first + 1) with (Z.of_nat (S first)) by lia.
    apply for_loop_turn. execute; (eapply runs_call; [apply IH; lia|]).
    all: rewrite <- ?app_assoc; cbn [flat_map]; unfold demand_faults at 2.
    all: do 2 compare_cases; lia || reflexivity.
  Qed.

  Lemma judge_returns (I_valid : valid I) ids length_places demand_places outer inner claims :
    are_readable claims ->
    returns (fun fuel => py_judge fuel (of_instance ids length_places demand_places I)
                                  (VSeq outer (map (of_claim inner) claims)))
            (VNamed c_Verdict [VInt (cost I (map (known_route I) claims)); VInt (lower_bound I);
                               VTuple (faults I claims)]).
  Proof.
    intros readable.
    destruct (Metric_measures_walks ids length_places demand_places I I_valid)
      as (metric & ? & measures).
    apply runs_returns. execute. apply judge_routes; [apply measures | assumption |].
    intros got last found adds lasts ->. execute.
    eapply runs_call; [apply (judge_demands got last (size I) 0); lia|]. execute.
    unfold faults. do 6 f_equal. apply flat_map_ext. intros v. now rewrite adds, lasts.
  Qed.
End Judge.
