(** The potential method, for anything that the sweep uses up: if each move pays for what it uses
    out of the worth of the branches, the whole sweep uses no more than its vertices bring in. *)

From TreeCVRP Require Export Sweep.Loop.

Section Potential.
  Context {I : instance} (I_valid : valid I).
  Notation Q := (capacity I).

  (** A vertex brings in [for_vertex], and [for_demand] more if it has demand. *)
  Variables (used : run -> Z) (held : pile -> Z) (worth : node -> Z) (for_demand for_vertex : Z).
  Notation unspent demand := (when (0 <? demand) for_demand).

  Record is_potential : Prop := {
    starts_at_zero : used (fresh_run I) = 0 /\ held empty_pile = 0 /\ 0 <= for_demand;
    hang_pays : forall s name vertex demand,
      used (operate (use_name s)) + worth (Tip (hang name vertex demand)) <= used s + for_demand;
    receive_pays : forall a s p b,
      0 <= a -> pile_holds Q a p -> may_wait Q a b ->
      let '(s', p', again) := receive Q a s p b in
      used s' + held p' + sum worth again <= used s + held p + worth b;
    hand_up_pays : forall a s p vertex length demand,
      pile_holds Q a p ->
      let '(s', handed) := hand_up Q a s p vertex length demand in
      used s' + sum worth handed <= used s + held p + unspent demand + for_vertex;
    finish_pays : forall s p,
      pile_holds Q 0 p -> used (finish Q s p) <= used s + held p + for_vertex }.

  Hypothesis potential : is_potential.

  Lemma absorbs_pays {v s p waiting s' p'} :
    absorbs Q (depth I v) s p waiting s' p' ->
    used s' + held p' <= used s + held p + sum worth waiting.
  Proof.
    induction 1 as [|s p b ? ? ? ? ? ? holds waits received]; [cbn; lia|].
    pose proof (receive_pays potential _ s p b (depth_nonneg I_valid v) holds waits) as turn.
    rewrite received in turn. rewrite sum_app in *. cbn [sum]. lia.
  Qed.

  Lemma hangs_pays {vertex demand s p s' p' demand'} :
    hangs Q (depth I vertex) vertex demand s p s' p' demand' ->
    used s' + held p' + unspent demand' <= used s + held p + for_demand.
  Proof.
    pose proof (starts_at_zero potential).
    pose proof (hang_pays potential s (next_name s) vertex demand).
    intros [? ? _ _ paid%absorbs_pays|]; [cbn [sum] in paid|]; compare_cases; cbn [when]; lia.
  Qed.

  Lemma sweeps_pays v s piles final :
    sweeps I v s piles final -> (v < size I)%nat ->
    used final <= used s + sum (fun w => held (piles w)) (seq 0 (S v)) +
                  (for_demand + for_vertex) * Z.of_nat (S v).
  Proof.
    induction 1 as [s piles s' p ? hung holds
                   |w s piles s1 p d s2 handed s3 p' final v u hung holds handed_up absorbed _ IH];
      intros inside.
    - apply hangs_pays in hung. apply (finish_pays potential s') in holds.
      pose proof (starts_at_zero potential). cbn [sum seq]. destruct (0 <? _); cbn in hung; lia.
    - assert (earlier : (u < v)%nat) by (apply (parent_earlier I_valid); unfold v; lia).
      apply hangs_pays in hung. apply absorbs_pays in absorbed.
      pose proof (hand_up_pays potential _ s1 _ v (edge_length I v) d holds) as up.
      rewrite handed_up in up. specialize (IH ltac:(lia)).
      rewrite (sum_update (fun _ => held)) in IH by assumption.
      rewrite (sum_last _ v). fold v in IH. lia.
  Qed.

  Theorem sweep_uses_little final :
    sweeps I (size I - 1) (fresh_run I) (fun _ => empty_pile) final ->
    used final <= (for_demand + for_vertex) * Z.of_nat (size I).
  Proof.
    destruct (starts_at_zero potential) as (nothing_used & nothing_held & _).
    pose proof (size_positive I_valid). intros paid%sweeps_pays; [|lia].
    rewrite sum_zero in paid by auto. replace (S (size I - 1)) with (size I) in paid; lia.
  Qed.
End Potential.
Arguments is_potential : clear implicits.
