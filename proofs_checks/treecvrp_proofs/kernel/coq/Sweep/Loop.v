(** The sweep's loop over the vertices, from the last to the depot, and its invariant. *)

From TreeCVRP Require Export Sweep.Vertex.

Section Loop.
  Context {I : instance} (I_valid : valid I).
  Notation Q := (capacity I).
  Let Q_positive := capacity_positive I I_valid.

  (** [sweeps v s piles final]: the turns for v, v - 1, ..., 0 end with the run [final]. *)
  Inductive sweeps : nat -> run -> (nat -> pile) -> run -> Prop :=
  | sweeps_depot s piles s' p demand' :
      hangs Q (depth I 0) 0 (demand I 0) s (piles 0%nat) s' p demand' -> pile_holds Q 0 p ->
      sweeps 0 s piles (finish Q s' p)
  | sweeps_vertex w s piles s1 p demand' s2 handed s3 p' final (v := S w) (u := parent I v) :
      hangs Q (depth I v) v (demand I v) s (piles v) s1 p demand' -> pile_holds Q (depth I v) p ->
      hand_up Q (depth I v) s1 p v (edge_length I v) demand' = (s2, handed) ->
      absorbs Q (depth I u) s2 (piles u) handed s3 p' ->
      sweeps w s3 (update piles u p') final -> sweeps v s piles final.

  Definition at_vertex v p := holding v (demand I v) p.
  Definition live n (piles : nat -> pile) :=
    flat_map (fun v => flat_map leaves_of (at_vertex v (piles v))) (seq 0 n).
  Definition clients := live (size I) (fun _ => empty_pile).
  Definition fresh_run := Run (Z.of_nat (size I)) [] 0.

  (** The vertices below n are unfinished. [merged v] is the demand of v and of its finished
      children's subtrees, of which [loads v] full loads have been served. Those are credit, to be
      paid by the LB of the edges above. *)
  Record invariant n s (piles : nat -> pile) (merged loads : nat -> Z) : Prop := {
    merged_adds_up : forall e, (e < n)%nat -> subtotal I merged n e = demand_below I e;
    each_vertex : forall v, (v < n)%nat ->
      pile_holds Q (depth I v) (piles v) /\ Forall (placed I v) (at_vertex v (piles v)) /\
      loads v * Q + sum demand_of (at_vertex v (piles v)) <= merged v;
    ledger :
      3 * spent s + 4 * sum (fun v => sum (bound Q) (at_vertex v (piles v))) (seq 0 n)
      + 4 * sum (fun e => 2 * edge_length I e * traffic Q (demand_below I e)) (seq 0 n)
      <= 4 * lower_bound I + 8 * sum (fun v => depth I v * loads v) (seq 0 n);
    all_honest : Forall (honest I) (taken s);
    all_tracked : moves (Z.of_nat (size I)) clients (all_visits s) (next_name s) (live n piles) }.

  Definition complete s :=
    3 * spent s <= 4 * lower_bound I /\ Forall (honest I) (taken s) /\
    moves (Z.of_nat (size I)) clients (all_visits s) (next_name s) [].

  Lemma invariant_at_first :
    invariant (size I) fresh_run (fun _ => empty_pile) (demand I) (fun _ => 0).
  Proof.
    split; [now auto|..].
    - intros v _. destruct (none_negative I I_valid v) as (_ & ?).
      unfold at_vertex, holding, own. compare_cases; splits; repeat constructor; cbn; try lia.
      unfold near. cbn. now rewrite (span_self I_valid).
    - rewrite (sum_zero (fun v => sum _ _)), (sum_zero (fun v => depth I v * 0)); try lia.
      + unfold lower_bound, vertices. cbn. lia.
      + intros v _. unfold at_vertex, holding, own. now compare_cases.
    - constructor.
    - now apply moves_rearrange.
  Qed.

  (** A turn is one account, at the parent: the finished vertex is a branch among its pile. *)
  Lemma invariant_after_turn v s s' piles p' merged loads (u := parent I v) :
    (0 < v < size I)%nat -> invariant (S v) s piles merged loads -> pile_holds Q (depth I u) p' ->
    accounts I (depth I u)
      s (Branch (Z.of_nat v) (edge_length I v) (at_vertex v (piles v)) :: at_vertex u (piles u))
      s' (at_vertex u p') ->
    exists merged' loads', invariant v s' (update piles u p') merged' loads'.
  Proof.
    intros inside [adds_up vertices paid honest tracked] ?
           [(k & ? & pays) (vs & seen & moved) stays].
    assert (earlier : (u < v)%nat) by (apply (parent_earlier I_valid); lia).
    destruct (vertices v) as (_ & ? & served), (vertices u) as (_ & ? & ?); try lia.
    destruct (stays u) as (? & ?); auto using span_depth.
    { constructor; auto. apply (placed_branch u v); auto.
      - now apply span_down.
      - now apply span_up. }
    cbn [sum demand_of bound stem] in *.
    exists (update merged u (merged u + merged v)), (update loads u (loads u + loads v + k)).
    split; auto.
    - intros e ?. unfold u. rewrite (subtotal_fold I_valid) by lia. auto.
    - intros w ?. unfold update. destruct (Nat.eqb_spec w u) as [->|]; auto. splits; auto. lia.
    - rewrite (sum_update (fun w p => sum (bound Q) (at_vertex w p))),
        (sum_update (fun w k => depth I w * k)) by assumption.
      rewrite !sum_last, (depth_step I_valid v), <- (adds_up v),
        (subtotal_last I_valid) in paid by lia.
      apply (traffic_falls Q_positive), (Z.mul_le_mono_nonneg_l _ _ (edge_length I v)) in served;
        [fold u in paid; lia | apply I_valid].
    - rewrite seen. eapply moves_then; [exact tracked|].
      apply (moves_among (flat_map (fun w => if (w =? u)%nat then []
                                             else flat_map leaves_of (at_vertex w (piles w)))
                                               (seq 0 v))
                         _ _ _ _ _ _ _ moved);
        by_sums; unfold live; cbn [flat_map leaves_of];
        rewrite !sum_app, !(sum_flat_map _ _ (seq _ _)), ?sum_last.
      all: set (apart := fun w : nat => sum term (if (w =? u)%nat then [] else _)).
      all: rewrite (sum_differs_at u apart _ v); auto; unfold apart, update.
      all: try (intros w _ ->%Nat.eqb_neq; reflexivity).
      all: rewrite Nat.eqb_refl; cbn [sum]; lia.
  Qed.

  Lemma complete_after_depot s s' piles merged loads :
    invariant 1 s piles merged loads -> accounts I 0 s (at_vertex 0 (piles 0%nat)) s' [] ->
    complete s'.
  Proof.
    intros [_ vertices paid ? tracked] [(k & _ & pays) (vs & seen & moved) stays].
    unfold live in tracked. cbn [seq sum flat_map] in *.
    rewrite (depth_depot I_valid), (proj2 (has_depot I I_valid)) in paid.
    rewrite app_nil_r in tracked.
    unfold complete. splits.
    - lia.
    - apply (stays 0%nat); auto; [now rewrite (span_self I_valid) | apply vertices; lia].
    - rewrite seen. eauto using moves_then.
  Qed.

  Lemma loop_sound v : forall s piles merged loads,
    (v < size I)%nat -> invariant (S v) s piles merged loads ->
    exists final, sweeps v s piles final /\ complete final.
  Proof.
    induction v as [|w IH]; intros s piles merged loads inside holds;
      [set (v := 0%nat)|set (v := S w)];
      destruct (hang_sound I_valid (depth I v) v (demand I v) s (piles v))
        as (s1 & p & demand' & hung & p_holds & leaf_only & hanging);
      try solve [now apply depth_nonneg | apply I_valid | apply holds; unfold v; lia].
    - destruct leaf_only as [->|]; [|easy]. unfold v in p_holds, hanging.
      rewrite (depth_depot I_valid) in p_holds, hanging.
      exists (finish Q s1 p). split; [eauto using sweeps_depot|].
      apply (complete_after_depot _ _ _ _ _ holds), (accounts_then hanging), finish_sound; auto.
    - set (u := parent I v). assert (u < v)%nat by (apply (parent_earlier I_valid); unfold v; lia).
      assert (deeper : depth I v = depth I u + edge_length I v)
        by (apply (depth_step I_valid); unfold v; lia).
      pose proof (proj1 (none_negative I I_valid v)).
      destruct (hand_up_sound I_valid (depth I u) s1 p v (edge_length I v) demand')
        as (wait & handing); [easy | now rewrite <- deeper | tauto |].
      rewrite <- deeper in wait, handing.
      destruct (hand_up _ _ _ _ _ _ _) as [s2 handed] eqn:handed_up.
      destruct (absorb_sound I_valid (depth I u) s2 (piles u) handed)
        as (s3 & p' & absorbed & ? & absorbing); auto using depth_nonneg.
      { apply holds. unfold v in *. lia. }
      destruct (invariant_after_turn v s s3 piles p' merged loads) as (? & ? & next); auto.
      { unfold v. lia. }
      { rewrite deeper in hanging. apply (accounts_within I_valid (Z.of_nat v)) in hanging; auto.
        eapply accounts_then.
        - now apply (accounts_among (at_vertex u (piles u)) _ _ (accounts_then hanging handing)).
        - apply (accounts_among (own u (demand I u)) _ _ absorbing); unfold at_vertex, holding;
            fold u; rearrange. }
      apply IH in next as (final & ? & ?); [|lia]. eauto using sweeps_vertex.
  Qed.

  Theorem sweep_sound :
    exists final, sweeps (size I - 1) fresh_run (fun _ => empty_pile) final /\ complete final.
  Proof.
    assert (0 < size I)%nat by (apply nth_error_Some; now rewrite (proj1 (has_depot I I_valid))).
    apply (loop_sound _ _ _ (demand I) (fun _ => 0)); [lia|].
    replace (S (size I - 1)) with (size I) by lia. apply invariant_at_first.
  Qed.
End Loop.
Arguments sweeps : clear implicits.
Arguments fresh_run : clear implicits.
Arguments clients : clear implicits.
Arguments complete : clear implicits.
