(** Heavy paths, and why climbing them finds the fork of two vertices. *)

From TreeCVRP Require Export Instances.Walks.

Definition subtree_size I v : Z := subtotal I (fun _ => 1) (size I) v.

(** A heavy vertex has over half of its parent's subtree. *)
Definition is_heavy I v : bool := subtree_size I (parent I v) <? 2 * subtree_size I v.

(** [top v] is the first vertex that is not heavy on the way up from v, or else the depot. *)
Definition is_top_at I (top : nat -> nat) v : Prop :=
  top v = if (0 <? v)%nat && is_heavy I v then top (parent I v) else v.

(** The paths from u and v to the depot share just the path from their fork. *)
Definition is_fork I u v fork : Prop := forall e, below I e fork = below I e u && below I e v.

Section Forks.
  Context {I} (I_valid : valid I).
  #[local] Set Default Proof Using "I_valid".

  Lemma below_parent e v : below I e v = true -> e <> v -> below I e (parent I v) = true.
  Proof.
    intros v_below other. pose proof (below_later I_valid e v v_below).
    rewrite (below_step I_valid) in v_below by lia. now destruct (Nat.eqb_spec e v).
  Qed.

  Lemma is_below_parent v : (0 < v)%nat -> below I (parent I v) v = true.
  Proof. intros. rewrite (below_step I_valid), (below_self I_valid); auto with bool. Qed.

  Lemma fork_sym u v fork : is_fork I u v fork -> is_fork I v u fork.
  Proof. intros forks e. now rewrite andb_comm. Qed.

  Lemma fork_of_ancestor u v : below I u v = true -> is_fork I u v u.
  Proof.
    intros v_below e. destruct (below I e u) eqn:u_below; [|reflexivity].
    now rewrite (below_trans I_valid e u v).
  Qed.

  (** The fork is above any subtree that holds u but not v. *)
  Lemma fork_above t u v fork :
    (0 < t)%nat -> below I t u = true -> below I t v = false ->
    is_fork I (parent I t) v fork -> is_fork I u v fork.
  Proof.
    intros not_depot u_below v_outside forks e. rewrite forks. clear forks.
    destruct (below I e v) eqn:v_below; [rewrite !andb_true_r | now rewrite !andb_false_r].
    induction u as [|u ? IH] using (from_the_depot I_valid).
    { apply (below_later I_valid) in u_below. lia. }
    rewrite (below_step I_valid e u) by assumption. destruct (Nat.eqb_spec e u) as [->|].
    - now rewrite (below_trans I_valid t u v) in v_outside.
    - destruct (Nat.eq_dec t u) as [->|]; [reflexivity | now apply IH, below_parent].
  Qed.

  Lemma distance_by_fork u v fork :
    is_fork I u v fork -> distance I u v + 2 * depth I fork = depth I u + depth I v.
  Proof.
    intros forks. unfold distance, depth. rewrite sum_scale, !sum_add.
    apply sum_ext. intros e _. rewrite forks. below_cases.
  Qed.

  Lemma distance_to_depot u : distance I u 0 = depth I u.
  Proof.
    apply sum_ext. intros [|e] _; rewrite (below_depot I_valid); [|below_cases].
    rewrite (depot_has_no_edge I_valid). below_cases.
  Qed.

  (** The subtrees of two siblings are disjoint parts of their parent's. *)
  Lemma one_heavy_child u v :
    (0 < u < v)%nat -> parent I u = parent I v -> is_heavy I u = true -> is_heavy I v = false.
  Proof.
    intros ordered siblings heavy%Z.ltb_lt. apply Z.ltb_ge. rewrite <- siblings.
    enough (subtree_size I u + subtree_size I v <= subtree_size I (parent I u)) by lia.
    unfold subtree_size, subtotal. rewrite sum_add. apply sum_le. intros w ?%in_seq.
    assert (within_u : below I u w = true -> below I (parent I u) w = true).
    { apply (below_trans I_valid), is_below_parent. lia. }
    assert (within_v : below I v w = true -> below I (parent I u) w = true).
    { rewrite siblings. apply (below_trans I_valid), is_below_parent. lia. }
    assert (disjoint : below I u w = true -> below I v w = true -> False).
    { intros below_u ?%(below_later I_valid).
      apply (subtree_is_interval I_valid u v), below_parent, (below_later I_valid) in below_u;
        pose proof (parent_earlier I_valid u); lia. }
    revert within_u within_v disjoint. below_cases.
  Qed.
End Forks.

Section HeavyPaths.
  Context {I} (I_valid : valid I).
  Context {top : nat -> nat} (tops : forall v, (v < size I)%nat -> is_top_at I top v).
  #[local] Set Default Proof Using "I_valid tops".

  Lemma top_cases v :
    (v < size I)%nat ->
    top v = v \/ (parent I v < v)%nat /\ is_heavy I v = true /\ top v = top (parent I v).
  Proof.
    intros in_tree. rewrite (tops v in_tree). pose proof (parent_earlier I_valid v).
    destruct (Nat.ltb_spec 0 v), (is_heavy I v); auto.
  Qed.

  Lemma below_top v : (v < size I)%nat -> below I (top v) v = true.
  Proof.
    induction v as [v IH] using lt_wf_ind. intros in_tree.
    destruct (top_cases v in_tree) as [-> | (? & _ & ->)]; [apply (below_self I_valid)|].
    rewrite (below_step I_valid), IH by lia. apply orb_true_r.
  Qed.

  Lemma top_earlier v : (v < size I)%nat -> (top v <= v)%nat.
  Proof. intros. now apply (below_later I_valid), below_top. Qed.

  Lemma top_along_path e v :
    (v < size I)%nat -> below I e v = true -> (top v <= e)%nat -> top e = top v.
  Proof.
    induction v as [v IH] using lt_wf_ind. intros in_tree v_below on_path.
    destruct (Nat.eq_dec e v) as [->|other]; [reflexivity|].
    pose proof (below_later I_valid e v v_below).
    destruct (top_cases v in_tree) as [? | (? & _ & same_top)]; [lia|].
    rewrite same_top in *. apply IH; [lia | lia | now apply (below_parent I_valid) | lia].
  Qed.

  (** A heavy path does not branch, so of two vertices on it the later is below the earlier. *)
  Lemma same_top_below u v : (u <= v < size I)%nat -> top u = top v -> below I u v = true.
  Proof.
    remember (u + v)%nat as total eqn:is_total. revert u v is_total.
    induction total as [total IH] using lt_wf_ind. intros u v -> ordered same_top.
    specialize (fun u v smaller => IH (u + v)%nat smaller u v eq_refl) as smaller. clear IH.
    destruct (Nat.eq_dec u v) as [->|other]; [apply (below_self I_valid)|].
    pose proof (top_earlier u). pose proof (top_earlier (parent I v)).
    destruct (top_cases v) as [? | (? & v_heavy & ?)]; [lia..|].
    destruct (Nat.le_gt_cases u (parent I v)).
    { rewrite (below_step I_valid), smaller by lia. apply orb_true_r. }
    (* Otherwise u is heavy too, and neither parent can come before the other. *)
    destruct (top_cases u) as [? | (? & u_heavy & ?)]; [lia..|].
    assert (parent I v <= parent I u)%nat.
    { apply (below_later I_valid), (below_parent I_valid); [apply smaller|]; lia. }
    assert (parent I u <= parent I v)%nat.
    { apply (below_later I_valid), (below_parent I_valid); [apply smaller|]; lia. }
    rewrite (one_heavy_child I_valid u v) in v_heavy; [discriminate | lia | lia | assumption].
  Qed.

  (** The vertex with the later top can leave its heavy path without passing the fork. *)
  Lemma fork_above_top u v fork :
    (u < size I)%nat -> (v < size I)%nat -> (top v < top u)%nat ->
    is_fork I (parent I (top u)) v fork -> is_fork I u v fork.
  Proof.
    intros u_in_tree v_in_tree later. apply (fork_above I_valid); [lia | now apply below_top |].
    apply not_true_is_false. intros v_below.
    assert (top (top u) = top u) by (apply top_along_path; auto using below_top).
    assert (top (top u) = top v) by (apply top_along_path; auto; lia).
    lia.
  Qed.
End HeavyPaths.
