(** The working tree of an instance, vertex by vertex: its demand, LB, names and edges.

    To treat the depot like any inner vertex, the tree is put under a stem of length 0. *)

From TreeCVRP Require Export Instances.Walks Paper.Subtrees Paper.Reach.

Section WorkingTree.
  Context {I : instance} (I_valid : valid I) (fresh : nat -> Z).

  Definition is_inner v := match child_vertices I v with [] => (v =? 0)%nat | _ => true end.

  Definition hung v := if 0 <? demand I v then [Tip (hang (fresh v) v (demand I v))] else [].

  (** The name of the leaf that holds the demand of v. *)
  Definition home v := if is_inner v then fresh v else Z.of_nat v.

  Inductive stands_for : nat -> node -> Prop :=
  | leaf_vertex v :
      (v < size I)%nat -> is_inner v = false -> child_vertices I v = [] ->
      stands_for v (Tip (Leaf (Z.of_nat v) (edge_length I v) (demand I v) (inl v)))
  | inner_vertex v branch :
      (v < size I)%nat -> is_inner v = true ->
      (forall w, In w (child_vertices I v) -> stands_for w (branch w)) ->
      stands_for v
        (Branch (Z.of_nat v) (edge_length I v) (map branch (child_vertices I v) ++ hung v)).

  Lemma branches_stand_for height : forall v,
    (v < size I <= v + height)%nat -> is_inner v = true ->
    stands_for v (Branch (Z.of_nat v) (edge_length I v) (branches_at I fresh height v)).
  Proof.
    induction height as [|lower IH]; intros v enough inner; [lia|].
    apply inner_vertex; [lia | assumption|]. intros w (in_range & <-)%in_child_vertices.
    assert (earlier : (parent I w < w)%nat) by (apply (parent_earlier I_valid); lia).
    destruct (child_vertices I w) eqn:below_w.
    - apply leaf_vertex; [lia| |assumption]. unfold is_inner.
      rewrite below_w. apply Nat.eqb_neq. lia.
    - apply IH; [lia|]. unfold is_inner. now rewrite below_w.
  Qed.

  Lemma depot_stands_for : stands_for 0 (Branch 0 0 (branches_at I fresh (size I) 0)).
  Proof.
    rewrite <- (depot_has_no_edge I_valid) at 2. pose proof (size_positive I_valid).
    apply (branches_stand_for _ 0); [lia|]. unfold is_inner. now destruct child_vertices.
  Qed.

  Lemma demand_at_homes g v b :
    stands_for v b ->
    sum (fun x => leaf_demand x * g (leaf_name x)) (leaves_of b) =
    subtree_sum I (fun w => demand I w * g (home w)) v.
  Proof.
    induction 1 as [v in_range outer childless|v branch in_range inner _ IH];
      rewrite (subtree_sum_unfold I_valid) by assumption; unfold home at 1.
    - now rewrite outer, childless.
    - cbn [leaves_of]. rewrite inner, sum_flat_map, sum_app, sum_map, (sum_ext _ _ _ IH).
      destruct (none_negative _ I_valid v) as (_ & sign). unfold hung.
      compare_cases; [|replace (demand I v) with 0 by lia]; cbn; lia.
  Qed.

  Lemma same_demand {v b} : stands_for v b -> demand_of b = demand_below I v.
  Proof.
    intros weighted%(demand_at_homes (fun _ => 1)).
    pose proof (demand_by_leaves [b]) as total. cbn in total. rewrite app_nil_r, Z.add_0_r in total.
    rewrite total, (sum_ext _ (fun x => leaf_demand x * 1)), weighted by (intros; lia).
    apply sum_ext. intros. now rewrite Z.mul_1_r.
  Qed.

  Lemma same_bound v b :
    stands_for v b ->
    bound (capacity I) b =
    subtree_sum I (fun e => 2 * edge_length I e * traffic (capacity I) (demand_below I e)) v.
  Proof.
    intros stands. pose proof (same_demand stands) as total.
    induction stands as [v in_range _ childless|v branch in_range _ each IH];
      rewrite (subtree_sum_unfold I_valid), <- total by assumption.
    - now rewrite childless.
    - cbn [bound stem]. f_equal. rewrite sum_app, sum_map.
      rewrite (sum_ext _ _ _ (fun w child => IH w child (same_demand (each w child)))).
      unfold hung. compare_cases; cbn; lia.
  Qed.

  Lemma nothing_negative v b : stands_for v b -> nonnegative [b].
  Proof.
    induction 1 as [v|v branch _ _ _ IH]; pose proof (none_negative _ I_valid v) as signs.
    - now intros b [<-|[]].
    - apply nonnegative_branch. split; [apply signs|]. apply nonnegative_app. split.
      + intros b (child & (w & <- & member)%in_map_iff & ?)%in_flat_map.
        apply (IH w member), in_or_app. auto.
      + unfold hung. compare_cases; [|apply nonnegative_nil]. intros b [<-|[]]. cbn. lia.
  Qed.

  (** Each vertex brings at most its own name and its fresh one. *)
  Lemma few_names g v b :
    stands_for v b -> (forall name, 0 <= g name) ->
    sum (fun c => g (name_of c)) (nodes_of b) <=
    subtree_sum I (fun w => g (Z.of_nat w) + g (fresh w)) v.
  Proof.
    intros stands signs. induction stands as [v in_range _ childless|v branch in_range _ _ IH];
      rewrite (subtree_sum_unfold I_valid) by assumption; specialize (signs (fresh v)).
    - rewrite childless. cbn. lia.
    - apply sum_le in IH. cbn [nodes_of sum name_of]. rewrite sum_flat_map, sum_app, sum_map.
      unfold hung. compare_cases; cbn; lia.
  Qed.

  (** ** The edges that a vehicle needs *)

  Context (visited : Z -> bool) (clients : list nat).
  Hypothesis clients_are_visited :
    forall w, In w clients -> In w (vertices I) /\ 0 < demand I w /\ visited (home w) = true.

  Lemma client_is_hit {v b} :
    stands_for v b -> meets I v clients = true -> hits visited (leaves_of b) = true.
  Proof.
    intros weighted%(demand_at_homes (fun name => when (visited name) 1)).
    intros (w & (member & wanted & stop)%clients_are_visited & inside)%existsb_exists.
    apply not_false_is_true. intros missed. rewrite sum_zero in weighted.
    - apply (Z.lt_irrefl 0). rewrite weighted at 2.
      eapply Z.lt_le_trans; [|apply term_le_sum; [|exact member]]; cbn beta.
      + rewrite inside, stop. cbn. lia.
      + intros u _. pose proof (none_negative _ I_valid u).
        destruct (below I v u), (visited (home u)); cbn; lia.
    - intros x listed. destruct (visited (leaf_name x)) eqn:stop_x; [|cbn; lia].
      apply not_true_iff_false in missed. destruct missed. apply hits_iff. eauto.
  Qed.

  Lemma needed_edges_are_reached v b :
    stands_for v b ->
    subtree_sum I (fun e => when (meets I e clients) (edge_length I e)) v <=
    sum (fun c => when (hits visited (leaves_of c)) (stem c)) (nodes_of b).
  Proof.
    intros stands. pose proof (client_is_hit stands) as hit.
    induction stands as [v in_range _ childless|v branch in_range _ each IH];
      rewrite (subtree_sum_unfold I_valid) by assumption;
      (apply Z.add_le_mono; [apply when_le; [apply I_valid | assumption]|]).
    - now rewrite childless.
    - apply Z.le_trans with (reach visited (map branch (child_vertices I v) ++ hung v));
        [|reflexivity].
      assert (free : reach visited (hung v) = 0).
      { unfold hung. compare_cases; [|reflexivity]. cbn. now destruct visited. }
      rewrite reach_app, free, Z.add_0_r. unfold reach. rewrite sum_flat_map, sum_map.
      apply sum_le. intros w child. exact (IH w child (client_is_hit (each w child))).
  Qed.
End WorkingTree.
