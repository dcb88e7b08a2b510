(** [provenance.py] does what its model does. *)

From TreeCVRP Require Export Python.Tree Sweep.Routes Generated.schedules_provenance.

Fixpoint of_stock (s : stock) :=
  match s with
  | [] => VNone
  | (v, d) :: rest => VTuple [VInt (Z.of_nat (length rest) + 1); of_vertex v; VInt d; of_stock rest]
  end.

Lemma size_returns s :
  returns (fun fuel => py__size fuel (of_stock s)) (VInt (Z.of_nat (length s))).
Proof.
  exists O. destruct s as [|[]]; [reflexivity|]. cbn - [Z.of_nat]. intros. do 2 f_equal. lia.
Qed.
#[local] Hint Resolve size_returns : python.

Lemma push_returns s v d :
  returns (fun fuel => py__push fuel (of_stock s) (of_vertex v) (VInt d)) (of_stock ((v, d) :: s)).
Proof. apply runs_returns. now execute. Qed.
#[local] Hint Resolve push_returns : python.

Lemma take_loop from : forall amount taken (post : _ -> Prop),
  sum snd (fst (take amount from)) = amount ->
  (forall left, post (inl (of_stock (snd (take amount from)), left,
                           VList (taken ++ map of_delivery (fst (take amount from)))))) ->
  loops py__take_loop1 (of_stock from, VInt amount, VList taken) post.
Proof.
  induction from as [|[v d] rest IH]; intros amount taken post; cbn [take].
  - cbn. rewrite app_nil_r. intros <- ?. now turn.
  - destruct (Z.leb_spec amount 0); [|compare_cases]; cbn [fst snd sum map]; intros total finished.
    + rewrite app_nil_r in finished. now turn.
    + turn. now turn.
    + turn. apply IH; [lia|]. now rewrite <- app_assoc.
Qed.

Lemma take_returns from amount :
  sum snd (fst (take amount from)) = amount ->
  returns (fun fuel => py__take fuel (of_stock from) (VInt amount))
          (VTuple [VTuple (map of_delivery (fst (take amount from)));
                  of_stock (snd (take amount from))]).
Proof. intros. apply runs_returns. execute. apply take_loop; auto. intros. now execute. Qed.

Lemma merge_loop small : forall moved (post : _ -> Prop),
  post (inl (VNone, VList (moved ++ map of_delivery small))) ->
  loops py__merge_loop1 (of_stock small, VList moved) post.
Proof.
  induction small as [|[v d] rest IH]; intros moved post finished.
  - rewrite app_nil_r in finished. now turn.
  - turn. apply IH. now rewrite <- app_assoc.
Qed.

Lemma merge_pushes small large :
  returns (fun fuel => Py.for_loop (py__merge_loop2 fuel) (rev (map of_delivery small))
                                   (of_stock large))
          (inl (of_stock (small ++ large))).
Proof.
  replace (small ++ large) with (fold_left (fun s d => d :: s) (rev small) large).
  - rewrite <- map_rev. apply for_loop_returns. intros s [v d] _. apply runs_returns. now execute.
  - induction small; cbn; [|rewrite fold_left_app; cbn]; congruence.
Qed.

Lemma merge_returns one other :
  returns (fun fuel => py__merge fuel (of_stock one) (of_stock other)) (of_stock (merge one other)).
Proof.
  apply runs_returns. unfold merge. destruct (Nat.ltb_spec (length one) (length other)).
  all: execute; apply merge_loop; execute.
  all: eapply runs_call; [apply merge_pushes | now execute].
Qed.
#[local] Hint Resolve merge_returns : python.

(** The dictionary holds what the shelf does. *)
Definition files entries (opened : shelf) :=
  forall key, Py.lookup key entries = option_map of_stock (opened key).

Lemma last_part parts :
  parts <> [] ->
  exists x, Py.index (VTuple (map of_leaf parts)) (VInt (-1)) = Some (of_leaf x) /\
            key_of parts = leaf_name x.
Proof.
  intros nonempty.
  destruct (exists_last nonempty) as (earlier & x & ->). exists x. unfold key_of.
  rewrite !map_app. cbn. now rewrite rev_unit, last_last.
Qed.

Lemma open_loop entries opened x :
  files entries opened -> has_keys x = true -> forall found parts post,
  loops (fun fuel => py__open_loop1 fuel (VDict entries))
        (of_stock (gather opened x found), VList parts) post ->
  loops (fun fuel => py__open_loop1 fuel (VDict entries))
        (of_stock found, VList (parts ++ [of_leaf x])) post.
Proof.
  intros filed.
  induction x as [|? ? ? inside IH] using leaf_induction; intros keyed found parts post;
    rewrite leaf_fields; cbn [gather of_clients leaf_clients leaf_demand]; intros rest.
  - now turn.
  - destruct (last_part inside) as (x & ? & key); [now intros ->|]. rewrite key in rest.
    specialize (filed (leaf_name x)).
    assert (Py.contains (VInt (leaf_name x)) (VDict entries) =
            Some (if opened (leaf_name x) then true else false))
      by (cbn; rewrite filed; now destruct (opened _)).
    destruct (opened (leaf_name x)) as [earlier|].
    + change (Py.index (VDict entries) (VInt (leaf_name x)) = Some (of_stock earlier)) in filed.
      now turn.
    + turn. assert (all_keyed : forallb has_keys inside = true) by now destruct inside.
      clear - IH all_keyed rest. revert parts rest.
      induction IH as [|part others first _ IH]; intros parts rest; [now rewrite app_nil_r|].
      apply andb_prop in all_keyed as (? & ?). cbn [map].
      change (?x :: map ?f others) with ([x] ++ map f others). rewrite app_assoc. auto.
Qed.

Lemma open_returns entries opened x parts :
  files entries opened -> leaf_clients x = inr parts -> has_keys (Leaf 0 0 0 (inr parts)) = true ->
  returns (fun fuel => py__open fuel (of_leaf x) (VDict entries)) (of_stock (open opened parts)).
Proof.
  destruct x as [name length d made_of]. cbn [leaf_clients].
  intros filed -> keyed. apply runs_returns. execute.
  apply (open_loop entries opened _ filed) with (found := []) (parts := []); [exact keyed|].
  now turn.
Qed.

Lemma sorted_deliveries key made :
  (forall d, key (of_delivery d) = Some (of_vertex (fst d))) ->
  Py.sorted key (map of_delivery made) = Some (VList (map of_delivery (depth_first_order made))).
Proof.
  intros keys. set (keyed := fun d : nat * Z => (Z.of_nat (fst d), of_delivery d)).
  enough (sorts :
          Py.sort_keyed key (map of_delivery made) = Some (map keyed (depth_first_order made))).
  { unfold Py.sorted. rewrite sorts. cbn. now rewrite map_map. }
  unfold depth_first_order. induction made as [|d made IH]; [reflexivity|].
  cbn. rewrite keys, IH. cbn. f_equal. generalize (fold_right insert [] made). intros sorted.
  induction sorted as [|e rest inserted]; [reflexivity|]. cbn [map Py.insert keyed insert].
  compare_cases; destruct (Nat.ltb_spec (fst e) (fst d)); try lia; now rewrite ?inserted.
Qed.

Section Loops.
  Variable vertex_count : nat.

  Lemma routes_of_stops count stops :
    forall entries opened made (post : _ -> Prop) (vs := visits_at count stops),
    files entries opened -> sound vertex_count opened vs ->
    (forall entries', files entries' (after_visits opened vs) ->
       post (inl (VDict entries', VList (made ++ map of_delivery (all_deliveries opened vs))))) ->
    runs (fun fuel => Py.for_loop (py_routes_of_loop3 fuel) (map of_stop stops)
           (VDict entries, VList made))
         post.
  Proof.
    unfold visits_at, after_visits.
    induction stops as [|[x amount] stops IH]; intros entries opened made post filed;
      cbn [map sound all_deliveries fold_left fst snd].
    - intros _ finished. execute. rewrite app_nil_r in finished. auto.
    - unfold deliveries, after_visit at 1 2 4. cbn [origin Moves.amount].
      pose proof (clients_of_leaf x) as origin. pose proof (open_returns entries opened x) as opens.
      destruct (leaf_clients x) as [v|parts]; intros (keyed & total & _ & later) finished.
      + execute. apply (IH _ opened); auto. now rewrite <- app_assoc.
      + destruct (last_part parts) as (y & ? & key); [now intros ->|].
        specialize (opens parts filed eq_refl keyed). apply take_returns in total.
        cbn [of_clients] in origin. execute. eapply IH; [|exact later|].
        * intros k. unfold put. cbn. rewrite key, Z.eqb_sym. now compare_cases.
        * now rewrite <- app_assoc, <- map_app.
  Qed.

  Lemma routes_of_tours ts : forall entries opened routes (post : _ -> Prop),
    files entries opened -> sound vertex_count opened (visits ts) ->
    (forall entries', files entries' (after_visits opened (visits ts)) ->
       post (inl (VDict entries', VList (routes ++ map of_route (routes_from opened ts))))) ->
    runs (fun fuel => Py.for_loop (py_routes_of_loop2 fuel) (map of_tour ts)
           (VDict entries, VList routes))
         post.
  Proof.
    unfold visits. induction ts as [|t ts IH]; intros entries opened routes post filed;
      cbn [map flat_map routes_from].
    - intros _ finished. execute. rewrite app_nil_r in finished. auto.
    - unfold after_visits at 1. rewrite sound_app, fold_left_app. intros (here & later) finished.
      execute. apply (routes_of_stops (vehicles t) _ _ opened); auto. intros entries' filed'.
      do 3 run_step. cbn [app]. rewrite sorted_deliveries by reflexivity.
      execute. eapply IH; eauto. now rewrite <- app_assoc.
  Qed.

  Lemma routes_from_app ts ts' : forall opened,
    routes_from opened (ts ++ ts') =
    routes_from opened ts ++ routes_from (after_visits opened (visits ts)) ts'.
  Proof.
    unfold visits, after_visits.
    induction ts as [|t ts IH]; intros; cbn; now rewrite ?fold_left_app, ?IH.
  Qed.

  Lemma routes_of_sets sets : forall entries opened routes (post : _ -> Prop),
    files entries opened -> sound vertex_count opened (visits (flat_map tours sets)) ->
    (forall entries',
       post (inl (entries',
               VList (routes ++ map of_route (routes_from opened (flat_map tours sets)))))) ->
    runs (fun fuel => Py.for_loop (py_routes_of_loop1 fuel) (map of_tour_set sets)
                                  (VDict entries, VList routes)) post.
  Proof.
    induction sets as [|set sets IH]; intros entries opened routes post filed; cbn [map flat_map].
    - intros _ finished. execute. rewrite app_nil_r in finished. auto.
    - unfold visits. rewrite flat_map_app, sound_app, routes_from_app, map_app, app_assoc.
      intros (here & later) finished.
      execute. apply (routes_of_tours _ _ opened); auto. intros. execute. eapply IH; eauto.
  Qed.

  Lemma routes_of_returns sets :
    sound vertex_count empty_shelf (visits (flat_map tours sets)) ->
    returns (fun fuel => py_routes_of fuel (VList (map of_tour_set sets)))
            (VList (map of_route (routes_of sets))).
  Proof.
    intros. apply runs_returns. execute. apply (routes_of_sets _ _ empty_shelf); try easy.
    intros. now execute.
  Qed.
End Loops.
