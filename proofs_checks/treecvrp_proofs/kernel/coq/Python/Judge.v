(** The three loops of [judge]. Of the list of faults, all that matters is whether it is empty. *)

From TreeCVRP Require Export Python.Metric Instances.Claims.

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

Lemma one_more_fault (faults : list val) fault : faults ++ [fault] = [] <-> False.
Proof. now destruct faults. Qed.

(* [last_tour] holds values that are only copied into faults. *)
Notation any_values := (table (fun x : val => x)).
#[local] Hint Extern 1 (Py.list_of VNone _ = _) => apply (list_of_table (fun x => x)) : python.
#[local] Hint Extern 1 (Py.store (VList (any_values _ _)) _ _ = _) =>
  apply (store_table (fun x => x)); assumption : python.

Section Judge.
  Context {I : instance}.
  Notation of_amounts got := (VList (table VInt got (size I))).
  Notation of_last_tours last := (VList (any_values last (size I))).

  Lemma judge_stops tour count (post : _ -> Prop) stops : forall got last faults load visited,
    (forall x amount, In (x, amount) stops -> is_number_or_name x) ->
    (forall got' last' faults' load',
       (forall v, got' v = got v + received [known_route I (count, stops)] v) ->
       (faults' = [] <-> faults = [] /\ Forall (is_sound_stop I) stops) ->
       (Forall (is_sound_stop I) stops -> load' = load + sum snd stops) ->
       post (inl (of_amounts got', of_last_tours last', VList faults', VInt load',
                  VList (visited ++ map of_vertex (map fst (known_deliveries I stops)))))) ->
    runs (fun fuel =>
            Py.for_loop (py_judge_loop2 fuel tour (VInt count)) (map of_claimed_stop stops)
              (of_amounts got, of_last_tours last, VList faults, VInt load, VList visited))
         post.
  Proof.
    induction stops as [|[x amount] stops IH]; intros got last faults load visited readable at_end.
    { execute. cbn in at_end. rewrite app_nil_r in at_end. apply at_end; [lia | intuition | lia]. }
    apply for_loop_turn. unfold of_claimed_stop at 1.
    cbn [received sum known_route known_deliveries flat_map fst snd] in *.
    destruct (vertex_cases I x (readable x amount (or_introl eq_refl)))
      as [(name & -> & found) | [(n & -> & found & outside) | (v & -> & found & in_tree)]].
    all: rewrite found in at_end; execute; (apply IH; [eauto with datatypes|]).
    all: intros got' last' faults' load' adds no_faults loads; rewrite <- ?app_assoc; apply at_end.
    (* In each case, first what is received, and then the faults and the load. *)
    all: try (intros w; rewrite adds; unfold update; cbn; rewrite ?(Nat.eqb_sym v w);
              try destruct (Nat.eqb_spec w v) as [->|]; cbn; lia).
    all: rewrite Forall_cons_iff, ?no_faults, ?one_more_fault; clear IH at_end adds.
    all: unfold is_sound_stop in *; cbn [fst snd]; rewrite found; intuition (discriminate || lia).
  Qed.

  Lemma judge_routes metric kind (post : _ -> Prop) claims : forall tour got last total faults,
    (forall through, Forall (fun v => (v < size I)%nat) through ->
       returns (fun fuel => py_Metric_tour_cost fuel metric (VList (map of_vertex through)))
               (VInt (walk I 0 through))) ->
    (forall count stops x amount,
       In (count, stops) claims -> In (x, amount) stops -> is_number_or_name x) ->
    (forall got' last' faults',
       (forall v, got' v = got v + received (map (known_route I) claims) v) ->
       (faults' = [] <-> faults = [] /\ Forall (is_sound_claim I) claims) ->
       post (inl (of_amounts got', of_last_tours last',
                  VInt (total + cost I (map (known_route I) claims)), VList faults'))) ->
    runs (fun fuel => Py.for_loop (py_judge_loop1 fuel metric (VInt (capacity I)))
                        (Py.enumerate tour (map (of_claim kind) claims))
                        (of_amounts got, of_last_tours last, VInt total, VList faults))
         post.
  Proof.
    induction claims as [|[count stops] claims IH];
      intros tour got last total faults measures readable at_end.
    { execute. rewrite <- (Z.add_0_r total). apply at_end; [cbn; lia | intuition]. }
    assert (walked : Forall (fun v => (v < size I)%nat) (map fst (known_deliveries I stops))).
    { apply Forall_map, Forall_forall. intros [v amount]. apply known_in_tree. }
    apply measures in walked. pose proof (Z.mod_1_r count).
    cbn [map Py.enumerate]. apply for_loop_turn. unfold of_claim at 1. execute.
    all: apply judge_stops; [eauto with datatypes|].
    all: intros got' last' faults' load adds no_faults loads; cbn [app]; execute.
    all: apply IH; [assumption | eauto with datatypes |].
    all: intros got'' last'' faults'' adds_later no_later_faults; rewrite <- Z.add_assoc.
    all: apply at_end; [intros v; rewrite adds_later, adds; unfold received; cbn; lia|].
    all: rewrite Forall_cons_iff, no_later_faults, ?one_more_fault, ?no_faults, ?one_more_fault.
    all: unfold is_sound_claim at 2; cbn [fst snd]; clear IH at_end; intuition lia.
  Qed.

  Lemma judge_demands got last (post : _ -> Prop) : forall count first faults,
    (first + count <= size I)%nat ->
    (forall faults',
       (faults' = [] <-> faults = [] /\ Forall (fun v => got v = demand I v) (seq first count)) ->
       post (inl (VList faults'))) ->
    runs (fun fuel =>
            Py.for_loop (py_judge_loop3 fuel (of_last_tours last))
              (Py.enumerate (Z.of_nat first)
                 (map (fun v => VTuple [VInt (got v); VInt (demand I v)]) (seq first count)))
              (VList faults))
         post.
  Proof.
    induction count as [|count IH]; intros first faults in_tree at_end.
    { cbn [seq]. execute. apply at_end. cbn. intuition. }
    assert (Py.index (of_last_tours last) (VInt (Z.of_nat first)) = Some (last first)).
    { apply (index_table (fun x => x)). lia. }
    cbn [seq map Py.enumerate] in *. replace (Z.of_nat first + 1) with (Z.of_nat (S first)) by lia.
    apply for_loop_turn. execute; (apply IH; [lia|]); intros faults' no_faults; apply at_end.
    all: rewrite Forall_cons_iff, no_faults, ?one_more_fault; tauto.
  Qed.

  Lemma judge_returns (I_valid : valid I) ids length_places demand_places outer inner claims :
    (forall count stops x amount,
       In (count, stops) claims -> In (x, amount) stops -> is_number_or_name x) ->
    runs (fun fuel => py_judge fuel (of_instance ids length_places demand_places I)
                               (VSeq outer (map (of_claim inner) claims)))
         (fun verdict => exists faults,
            verdict = VNamed c_Verdict [VInt (cost I (map (known_route I) claims));
                                        VInt (lower_bound I); VTuple faults] /\
            (faults = [] <-> exists routes, claims = map as_claim routes /\ feasible I routes)).
  Proof.
    intros readable.
    destruct (Metric_measures_walks ids length_places demand_places I I_valid)
      as (metric & ? & measures).
    execute. apply judge_routes; [apply measures | assumption |].
    intros got last faults adds no_faults. execute.
    apply (judge_demands got last _ (size I) 0); [lia|]. intros all_faults all_met. execute.
    exists all_faults. split; [reflexivity|].
    rewrite feasible_claims, all_met, no_faults, (Forall_forall _ (seq _ _)). split.
    - intros ((_ & sound) & met). split; [assumption|]. intros v ?.
      rewrite <- met, adds by (apply in_seq; lia). reflexivity.
    - intros (sound & met). splits; auto. intros v ?%in_seq. rewrite adds. apply met. lia.
  Qed.
End Judge.
