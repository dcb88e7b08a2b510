(** The paper's loop, as repaired, takes only enabled steps, cannot get stuck, and ends soon. *)

From TreeCVRP Require Export Python.Iteration Termination.Progress.

Lemma working_tree_is_small I T :
  valid I -> is_working_tree I T -> (node_count T <= 2 * size I)%nat.
Proof.
  intros I_valid (_ & fresh & ->).
  pose proof (depot_stands_for I_valid fresh) as few.
  apply (few_names I_valid fresh (fun _ => 1)) in few; [|easy].
  rewrite (subtree_sum_depot I_valid), <- sum_add, <- !length_as_sum in few.
  assert (all : forall n first, length (seq first n) = n) by (induction n; cbn; auto).
  unfold vertices, node_count in *. cbn [nodes_of length] in few. rewrite all in few. lia.
Qed.

Lemma replaces_reversed {before after a T T'} :
  replaces before after a T T' -> replaces after before a T' T.
Proof. induction 1; eauto using replaces_here, replaces_within. Qed.

Lemma simplifying_is_local {Q used a T cost T'} :
  simplifying Q used a T cost T' ->
  exists depth before after, replaces before after depth T T' /\
    (reduction Q (a + depth) before cost after \/ operation Q used before after /\ cost = 0).
Proof.
  induction 1 as [a before cost after others|a name x y z others|
                  a name length inside cost inside' earlier later _ IH].
  - exists 0, before, after. rewrite Z.add_0_r. eauto using replaces_here.
  - exists 0, [Tip x; Tip y; Tip z], [group name x y z].
    split; [now apply replaces_here with others | auto using by_group].
  - destruct IH as (depth & before & after & change & rule).
    exists (length + depth), before, after. rewrite Z.add_assoc. auto using replaces_within.
Qed.

Section PaperLoop.
  Context (Q : Z) (Q_positive : 0 < Q).

  (** ** Each step is enabled *)

  Lemma reduction_is_operation_or_peel used {a before cost after} :
    reduction Q a before cost after ->
    operation Q used before after /\ cost = 0 \/
    exists set, after = map Tip (left_over set) /\ cost = stated_cost set /\
                served_by Q a before set.
  Proof.
    intros [|name length d clients full| | | |];
      auto using by_prune, by_condense, by_unzip, by_unite, by_slide.
    right. exists (peel Q a (Leaf name length d clients)).
    assert (loads : full_loads Q d = d / Q).
    { pose proof (full_loads_bounds Q_positive d).
      apply (Z.div_unique_pos _ _ _ (d - full_loads Q d * Q)); lia. }
    splits; [| |eexists; split; [now apply by_peel | now apply peel_returns]];
      unfold peel, reduce; cbn - [full_loads]; rewrite loads; [|reflexivity].
    rewrite Z.mod_eq, (Z.mul_comm Q) by lia. now compare_cases.
  Qed.

  Theorem loop_step_is_enabled T cost T' :
    well_formed T -> loop_step Q T cost T' -> enabled_step Q T cost T'.
  Proof.
    intros formed [step|[step|(_ & _ & step)]]; [..|now apply root_step_is_enabled].
    - apply simplifying_is_local in step as (a & before & after & change & [rule|rule]);
        exists a, before, after; (split; [assumption|]); [|now left].
      destruct (reduction_is_operation_or_peel (names T) rule) as [|(set & rest & stated & served)];
        [now left | right; exists set; auto].
    - destruct step as (_ & b & a & taken & set & _ & _ & _ & served & stated & change).
      eexists _, _, _. split; [exact change | right; exists set; auto].
  Qed.

  Lemma loop_step_keeps_well_formed {T cost T'} :
    well_formed T -> loop_step Q T cost T' -> well_formed T'.
  Proof.
    intros formed step%(loop_step_is_enabled _ _ _ formed).
    now destruct (enabled_step_is_allowed Q Q_positive _ _ _ formed step)
      as [((? & _) & _)|(set & (? & _) & _)].
  Qed.

  (** ** Each step lowers the potential, and each case removes a leaf *)

  Lemma case_step_thins {T cost T'} :
    well_formed T -> case_step Q T cost T' ->
    exists a before left, replaces before (map Tip left) a T T' /\ thins Q before left.
  Proof.
    intros formed (_ & b & a & before & set & _ & _ & taken & served & _ & change).
    destruct (replaces_well_formed_before change formed) as (operands & _).
    exists (a + stem b), before, (left_over set).
    split; [assumption | exact (served_case_thins Q Q_positive operands taken served)].
  Qed.

  Lemma root_step_lowers {T cost T'} : root_step Q T cost T' -> nonnegative T -> lowers Q T T'.
  Proof.
    intros [b others x order branch one returned|x others set order _ _|b others set order _ _].
    - apply (returns_unique _ _ _ (condense_returns Q b)), of_leaf_injective in returned as <-.
      apply (lowers_beside Q (part := [b]) (part' := [_]) order (Permutation_refl _)).
      now apply condense_lowers.
    - now apply (lowers_beside Q (part := [_]) (part' := []) order), removal_lowers.
    - now apply (lowers_beside Q (part := [_]) (part' := []) order), removal_lowers.
  Qed.

  Lemma loop_step_lowers T cost T' :
    well_formed T -> loop_step Q T cost T' -> well_formed T' /\ lowers Q T T'.
  Proof.
    intros formed step. pose proof (loop_step_keeps_well_formed formed step) as formed'.
    split; [assumption|]. destruct step as [step|[step|(_ & _ & step)]].
    - exact (simplifying_lowers Q Q_positive step (proj2 formed)).
    - destruct (case_step_thins formed step) as (a & before & left & change & thinner).
      apply (lowers_anywhere Q Q_positive change); [|exact (proj2 formed)].
      apply (thinning_lowers Q Q_positive _ _ thinner).
      now destruct (replaces_well_formed_before (replaces_reversed change) formed') as ([] & _).
    - exact (root_step_lowers step (proj2 formed)).
  Qed.

  Theorem loop_is_short T count total T' :
    well_formed T -> counted (loop_step Q) count T total T' -> (count <= 5 * node_count T ^ 2)%nat.
  Proof.
    apply (lowering_ends Q Q_positive _ well_formed); [now intros ? [] | exact loop_step_lowers].
  Qed.

  Lemma iteration_removes_a_leaf T total T' :
    well_formed T -> iteration Q T total T' -> well_formed T' /\ sum tips T' + 1 <= sum tips T.
  Proof.
    intros formed (earlier & U & cost & steps & case & _).
    induction steps as [T|T first_cost next later U first _ IH].
    - split; [exact (loop_step_keeps_well_formed formed (or_intror (or_introl case)))|].
      destruct (case_step_thins formed case) as (a & before & left & change & thinner).
      destruct (thinning_removes thinner change). rewrite !tips_counts_leaves. lia.
    - destruct (loop_step_lowers _ _ _ formed first) as ((kept & removed)%IH & _ & no_more & _);
        [split; [assumption | lia] | assumption].
  Qed.

  Theorem iterations_are_few T count total T' :
    well_formed T -> counted (iteration Q) count T total T' -> (count <= leaf_count T)%nat.
  Proof.
    intros formed steps.
    destruct (falls_add_up _ _ _ _ iteration_removes_a_leaf _ _ _ _ formed steps) as (_ & fallen).
    rewrite !tips_counts_leaves in fallen. lia.
  Qed.

  (** ** The loop stops only when nothing is left *)

  Lemma loop_can_go_on T : well_formed T -> T = [] \/ exists cost T', loop_step Q T cost T'.
  Proof.
    unfold loop_step. intros formed.
    destruct (simplified_or_step Q Q_positive T (proj2 formed)) as [simple|(cost & T' & step)];
      [|now eauto].
    destruct (settled_or_minimal Q Q_positive T 0 (fun b => simplified_member simple))
      as [each|(b & a & stands & minimal)].
    - destruct T as [|b T]; [now left | right].
      enough (exists cost, root_step Q (b :: T) cost T) as (cost & step) by (exists cost, T; auto).
      destruct (each b (in_eq _ _)) as [one|long]; [|now apply first_chain_is_served].
      destruct b; [now apply first_leaf_is_served|].
      now destruct (no_condense _ _ (proj1 simple) _ (in_eq _ _)).
    - destruct (iteration_serves_its_case Q Q_positive T b a formed simple stands minimal)
        as ((before & taken) & each).
      destruct (each before taken) as (set & T' & served & change & _).
      right. exists (stated_cost set), T'. right. left. split; [assumption|].
      now exists b, a, before, set.
  Qed.

  Theorem loop_reaches_the_end T : well_formed T -> exists total, sequence (loop_step Q) T total [].
  Proof.
    induction T as [T IH] using (induction_ltof1 _ (fun T => Z.to_nat (potential Q T))).
    intros formed.
    destruct (loop_can_go_on T formed) as [->|(cost & T' & step)]; [eauto using no_steps|].
    destruct (loop_step_lowers _ _ _ formed step) as (formed' & falls).
    apply (potential_falls Q Q_positive) in falls.
    pose proof (potential_bounds Q Q_positive T' (proj2 formed')) as (sign & _).
    destruct (IH T') as (total & later); [unfold ltof; lia | assumption | eauto using first_step].
  Qed.
End PaperLoop.

Theorem finished_loop_routes I T count total last :
  valid I -> is_working_tree I T -> counted (loop_step (capacity I)) count T total last ->
  (forall cost next, ~ loop_step (capacity I) last cost next) ->
  last = [] /\ (count <= 20 * size I ^ 2)%nat /\ 3 * total <= 4 * lower_bound I /\
  exists routes, feasible I routes /\ cost I routes <= total.
Proof.
  intros I_valid working steps stopped. pose proof (capacity_positive I I_valid) as Q_positive.
  destruct (hang_safe I_valid T working) as (formed & _).
  assert (ended : well_formed last)
    by (clear working stopped; induction steps; eauto using loop_step_keeps_well_formed).
  destruct (loop_can_go_on _ Q_positive last ended) as [->|(cost & next & []%stopped)].
  split; [reflexivity|]. split.
  - rewrite (loop_is_short _ Q_positive _ _ _ _ formed steps), !Nat.pow_2_r.
    pose proof (working_tree_is_small I T I_valid working). nia.
  - apply (any_order_routes_of (loop_step (capacity I)) I I_valid) with (T := T) (last := []);
      eauto using enabled_step_is_allowed, loop_step_is_enabled, counted_is_sequence.
Qed.
