(** [admit], [absorb], [as_pile] and [finish] do what their models do. *)

From TreeCVRP Require Export Python.Run Sweep.FirstChild Generated.schedules_sweep.

Section Piles.
  Context {Q : Z} (Q_positive : 0 < Q).

  Lemma tuck_returns a s chain x :
    is_long_at Q a chain -> may_rest Q x -> can_slide Q chain (Tip x) ->
    apart [chain; Tip x] ->
    returns (fun fuel => py__tuck fuel (of_run Q s) (of_node Q chain) (of_leaf x))
            (of_node Q (tuck chain x), of_run Q (operate (operate s))).
  Proof.
    intros long rests slides once.
    pose proof (slide_passes Q_positive a chain x long rests slides once).
    pose proof long as (climbs & branch).
    destruct climbs as [|a name length children inner first second labelled]; [discriminate|].
    pose proof (unite_passes_in_chain Q_positive a _ _ _ _ x long labelled rests slides once).
    pose proof (label_returns Q children) as labels. rewrite labelled in labels.
    pose proof (slide_returns Q name length children (Tip x) Q_positive).
    pose proof (branch_over_returns Q name length
                  [inner; Tip (unite first x); Tip second] Q_positive).
    apply runs_returns. unfold tuck. cbn [Definitions.children]. rewrite labelled. now execute.
  Qed.

  Lemma admit_returns a s p b :
    0 <= a -> pile_holds Q a p -> may_wait Q a b -> distinct s (b :: branches p) ->
    returns (fun fuel => py_admit fuel (of_run Q s) (of_pile Q p) (of_node Q b) (VInt a))
            (let '(s', p', again) := receive Q a s p b in
             (VTuple [of_pile Q p'; of_forest Q again], of_run Q s')).
  Proof.
    intros deep (light & few & held) waits once. apply runs_returns. unfold of_pile, of_forest.
    destruct b as [x|name length children].
    - destruct waits as (? & ? & _).
      destruct p as [[|y [|z [|]]] [chain|]]; try contradiction few;
        cbn [receive meet pile_leaves pile_chain of_node map] in *;
        rewrite ?Forall_cons_iff in light; unfold is_light in light; unpack;
        repeat lazymatch goal with
               | |- runs (fun fuel => py__tuck fuel _ _ _) _ => by_lemma (tuck_returns a)
               | _ => check_or_run
               end.
      all: lazymatch goal with
           | |- apart _ => clear - once; from_tally once
           | |- (_, _) = _ => repeat compare_cases; try lia; cbn [pile_leaves pile_chain];
                              now rewrite ?map_map
           | |- _ => assumption || (unfold may_rest, can_unite, can_group; lia)
           end.
    - destruct p as [leaves [chain|]]; cbn [receive pile_leaves pile_chain] in *.
      + execute_checks; try easy. from_tally once.
      + execute. now rewrite map_map.
  Qed.

  Lemma distinct_after a s p b waiting s' p' again :
    receive Q a s p b = (s', p', again) -> distinct s ((b :: waiting) ++ branches p) ->
    distinct s (b :: branches p) /\ distinct s' ((again ++ waiting) ++ branches p').
  Proof.
    intros received once.
    split; intros n; specialize (once n); pose proof (receive_tally (Q := Q) n a s p b) as turn;
      rewrite received in turn; by_tally.
  Qed.

  (** The inner loop admits what was sent back, and leaves the [later] branches to the outer. *)
  Lemma absorb_loop a s p all s' p' later (post : _ -> Prop) :
    0 <= a -> absorbs Q a s p all s' p' -> distinct s (all ++ branches p) ->
    (forall s1 p1, absorbs Q a s1 p1 later s' p' -> distinct s1 (later ++ branches p1) ->
                   post (inl (of_run Q s1, of_pile Q p1, of_forest Q []))) ->
    forall waiting, all = waiting ++ later ->
    loops (fun fuel => py_absorb_loop2 fuel (VInt a))
          (of_run Q s, of_pile Q p, of_forest Q waiting) post.
  Proof.
    unfold of_forest. intros deep absorbed.
    induction absorbed as [|s p b others s' p' again ? ? holds waits received rest IH];
      intros once finished [|? waiting]; cbn [app map]; try discriminate.
    1, 2: intros <-; turn; apply finished; [econstructor; eassumption | assumption].
    intros [= <- ->]. destruct (distinct_after _ _ _ _ _ _ _ _ received once) as (here & next).
    pose proof (admit_returns a s p b deep holds waits here) as admits.
    rewrite received in admits. specialize (IH next finished (again ++ waiting) (app_assoc _ _ _)).
    rewrite map_app in IH. turn. exact IH.
  Qed.

  Lemma absorb_returns a s p waiting s' p' :
    0 <= a -> absorbs Q a s p waiting s' p' -> distinct s (waiting ++ branches p) ->
    returns (fun fuel => py_absorb fuel (of_run Q s) (of_pile Q p) (of_forest Q waiting) (VInt a))
            (of_pile Q p', of_run Q s').
  Proof.
    intros deep absorbed once. apply runs_returns. execute. revert s p absorbed once.
    induction waiting as [|b later IH]; intros s p;
      inversion_clear 1 as [|? ? ? ? ? ? again ? ? holds waits received rest]; intros once;
      [now execute|].
    destruct (distinct_after _ _ _ _ _ _ _ _ received once) as (here & next).
    pose proof (admit_returns a s p b deep holds waits here) as admits. rewrite received in admits.
    execute. apply (absorb_loop _ _ _ _ _ _ later _ deep rest next); [|reflexivity].
    intros. execute. now apply IH.
  Qed.

  Lemma as_pile_returns p :
    is_at_rest (Q := Q) p ->
    returns (fun fuel => py_as_pile fuel (of_forest Q (branches p))) (of_pile Q p).
  Proof.
    intros (_ & few & held). apply runs_returns.
    destruct p as [[|y [|z [|]]] [[]|]]; try contradiction few; try discriminate held; now execute.
  Qed.

  Lemma finish_returns s p :
    pile_holds Q 0 p -> apart (branches p) ->
    returns (fun fuel => py_finish fuel (of_run Q s) (of_pile Q p))
            (VNone, of_run Q (finish Q s p)).
  Proof.
    intros (light & few & held) once. apply runs_returns. unfold of_pile.
    destruct p as [[|y [|z [|]]] [chain|]]; try contradiction few; pose proof held as [];
      cbn [pile_leaves pile_chain] in *; rewrite ?Forall_cons_iff in light;
      unfold is_light in light; execute_checks; try easy; try lia; from_tally once.
  Qed.
End Piles.
