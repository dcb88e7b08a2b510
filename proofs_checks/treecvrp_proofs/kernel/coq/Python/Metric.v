(** [Metric(instance).tour_cost(vertices)] is the length of the walk through those vertices. *)

From TreeCVRP Require Export Python.Instance Instances.HeavyPaths.

Section Metric.
  Context {I} (I_valid : valid I).

  Definition of_metric (top : nat -> nat) :=
    VObject c_Metric [VTuple (map VInt (parents I)); VList (table VInt (depth I) (size I));
                      VList (table of_vertex top (size I))].

  Lemma Metric_returns ids length_places demand_places :
    runs (fun fuel => py_Metric fuel (of_instance ids length_places demand_places I))
         (fun metric => exists top,
            metric = of_metric top /\ forall v, (v < size I)%nat -> is_top_at I top v).
  Proof.
    execute. apply for_loop_up with (invariant := fun next state => exists top,
      state = VList (table of_vertex top (size I)) /\
      forall v, if (v <? next)%nat then is_top_at I top v else top v = v).
    - eexists. split; [reflexivity|]. now intros [|v].
    - intros v state in_range (top & -> & so_far). pose proof (parent_earlier I_valid v).
      execute; (eexists; split; [reflexivity|]); intros w; generalize (so_far w).
      all: pose proof (parent_earlier I_valid w); unfold is_top_at, is_heavy, subtree_size, update.
      all: destruct (Nat.eqb_spec w v) as [->|]; repeat compare_vertices; try lia.
      all: compare_cases; cbn; lia.
    - intros state (top & -> & so_far). execute. exists top. split; [reflexivity|].
      intros v in_tree. generalize (so_far v). compare_vertices; [trivial | lia].
  Qed.

  Context {top : nat -> nat} (tops : forall v, (v < size I)%nat -> is_top_at I top v).

  (** The loop ends with two vertices on one heavy path, which have the same fork. *)
  Lemma Metric_fork_climbs (post : _ -> Prop) u v :
    (u < size I)%nat -> (v < size I)%nat ->
    (forall x y, (x < size I)%nat -> (y < size I)%nat -> top x = top y ->
       (forall fork, is_fork I x y fork -> is_fork I u v fork) ->
       post (inl (of_vertex x, of_vertex y))) ->
    loops (fun fuel => py_Metric_fork_loop1 fuel (VList (table of_vertex top (size I)))
                                            (VTuple (map VInt (parents I))))
          (of_vertex u, of_vertex v) post.
  Proof.
    remember (u + v)%nat as total eqn:is_total. revert u v is_total.
    induction total as [total IH] using lt_wf_ind. intros u v -> u_in_tree v_in_tree at_end.
    pose proof (top_earlier I_valid tops u). pose proof (parent_earlier I_valid (top u)).
    pose proof (top_earlier I_valid tops v). pose proof (parent_earlier I_valid (top v)).
    turn.
    - apply at_end; auto. lia.
    - eapply IH; [|reflexivity|..]; [lia..|]. intros x y ? ? ? same_fork. apply at_end; auto.
      intros fork forks%same_fork. apply (fork_above_top I_valid tops); auto. lia.
    - eapply IH; [|reflexivity|..]; [lia..|]. intros x y ? ? ? same_fork. apply at_end; auto.
      intros fork forks%same_fork%(fork_sym I_valid).
      apply (fork_sym I_valid), (fork_above_top I_valid tops); auto. lia.
  Qed.

  Lemma Metric_fork_returns u v :
    (u < size I)%nat -> (v < size I)%nat ->
    exists fork,
      returns (fun fuel => py_Metric_fork fuel (of_metric top) (of_vertex u) (of_vertex v))
              (of_vertex fork) /\ (fork < size I)%nat /\ is_fork I u v fork.
  Proof.
    intros u_in_tree v_in_tree.
    enough (runs (fun fuel => py_Metric_fork fuel (of_metric top) (of_vertex u) (of_vertex v))
      (fun result => exists fork,
         result = of_vertex fork /\ (fork < size I)%nat /\ is_fork I u v fork))
      as (? & ? & fork & -> & ?) by eauto.
    unfold of_metric. execute. apply Metric_fork_climbs; [assumption..|].
    intros x y ? ? same_top same_fork. execute; eexists; splits; try reflexivity; try assumption.
    - apply same_fork, (fork_of_ancestor I_valid), (same_top_below I_valid tops); lia.
    - apply same_fork, (fork_sym I_valid), (fork_of_ancestor I_valid).
      apply (same_top_below I_valid tops); lia.
  Qed.

  (** What is left of the walk climbs further than it descends, by the depth of where it is. *)
  Lemma Metric_tour_cost_returns kind through :
    Forall (fun v => (v < size I)%nat) through ->
    returns (fun fuel =>
               py_Metric_tour_cost fuel (of_metric top) (VSeq kind (map of_vertex through)))
            (VInt (walk I 0 through)).
  Proof.
    rewrite Forall_forall. intros in_tree. apply runs_returns. unfold of_metric. execute.
    apply for_loop_each with (invariant := fun rest state => exists descent here,
      state = (VInt descent, of_vertex here) /\ (here < size I)%nat /\
      2 * descent + walk I here rest - depth I here = walk I 0 through).
    - exists 0, 0%nat. rewrite (depth_depot I_valid).
      splits; [reflexivity | apply (size_positive I_valid) | lia].
    - intros v rest state ?%in_tree (descent & here & -> & ? & total).
      destruct (Metric_fork_returns here v) as (fork & ? & ? & forks); [assumption..|].
      apply (distance_by_fork I_valid) in forks. cbn [walk] in total.
      execute. eexists _, v. splits; [reflexivity | assumption | lia].
    - intros state (descent & here & -> & _ & total). cbn [walk] in total.
      rewrite (distance_to_depot I_valid) in total. execute. same_value.
  Qed.
End Metric.

Theorem Metric_measures_walks ids length_places demand_places I :
  valid I ->
  exists metric,
    returns (fun fuel => py_Metric fuel (of_instance ids length_places demand_places I)) metric /\
    forall kind through, Forall (fun v => (v < size I)%nat) through ->
      returns (fun fuel => py_Metric_tour_cost fuel metric (VSeq kind (map of_vertex through)))
              (VInt (walk I 0 through)).
Proof.
  intros I_valid.
  destruct (Metric_returns I_valid ids length_places demand_places) as (? & made & top & -> & tops).
  eauto using Metric_tour_cost_returns.
Qed.
