(** Lemmas 6 and 7, of the translated steps. *)

From TreeCVRP Require Export Python.AnyOrder Paper.Iteration.
Import Calls.

Section Iteration.
  Context (Q : Z) (Q_positive : 0 < Q).

  (** ** Lemma 6 *)

  Lemma case_is_served {a b before} :
    well_formed before -> simplified Q [b] -> minimally_unsettled Q a b ->
    case_takes Q a b before -> exists set, served_by Q (a + stem b) before set.
  Proof.
    unfold served_by. intros formed simple minimal taken.
    destruct taken as [c c' others _ long long'|x y z others order|p inner y z order whole short].
    - destruct (py_sibling_chains_approximate Q Q_positive _ _ _ formed long long')
        as (set & returned & _).
      eauto using by_sibling_chains.
    - pose proof (unsettled_leaves_are_heavy Q Q_positive _ _ _ _ _ _ simple minimal order)
        as heavy.
      destruct (Z_le_dec (a + stem b) (leaf_length x + leaf_length y + leaf_length z));
        do 2 eexists.
      + split; [now apply by_three_leaves_near | apply three_leaves_near_returns].
      + split; [now apply by_three_leaves_far | apply three_leaves_far_returns].
    - pose proof (short_chain_top Q Q_positive _ _ _ _ _ _ whole short order) as top.
      do 2 eexists. split; [now apply (by_short_chain _ _ inner) | apply short_chain_returns].
  Qed.

  Lemma long_chain_has_demand a b : long_chain Q a b -> 0 < demand_of b.
  Proof. intros ((p & (simple & _)%chain_shape) & _). now apply (simplified_demand Q_positive). Qed.

  Lemma served_case_thins {a b before depth set} :
    well_formed before -> case_takes Q a b before -> served_by Q depth before set ->
    thins Q before (left_over set).
  Proof.
    intros formed taken (step & rule & returned).
    destruct rule as [|x y z three heavy|x y z three heavy|inner y z|c c' long long'| |];
      try solve [inversion taken].
    - result_is (three_leaves_near_returns Q depth x y z).
      split; [unfold are_heavy in heavy; cbn; lia | now left].
    - result_is (three_leaves_far_returns Q depth x y z).
      split; [|right; split; [|now exists x, y, z]]; unfold three_leaves_far, sort_three;
        repeat compare_cases; cbn; lia.
    - result_is (short_chain_returns Q depth (of_node Q inner) y z). split; [cbn; lia | now left].
    - destruct (py_sibling_chains_approximate Q Q_positive _ _ _ formed long long')
        as (model & tie & nothing & _).
      result_is tie. rewrite nothing. apply long_chain_has_demand in long, long'.
      split; [cbn; lia | now left].
  Qed.

  Theorem iteration_serves_its_case T b a :
    well_formed T -> simplified Q T -> stands_in b a T -> minimally_unsettled Q a b ->
    (exists taken, case_takes Q a b taken) /\
    forall taken, case_takes Q a b taken ->
      exists set T', served_by Q (a + stem b) taken set /\
        replaces taken (map Tip (left_over set)) (a + stem b) T T' /\
        approximate 4 3 Q set T T' /\
        sum demand_of T' < sum demand_of T /\ (leaf_count T' < leaf_count T)%nat.
  Proof.
    intros formed simple stands minimal. apply (stands_simplified stands) in simple.
    split; [now apply some_case_takes|]. intros before taken.
    destruct (case_takes_children taken) as (branch & others & order).
    assert (operands : well_formed before).
    { destruct (children_can_be_replaced [] stands branch order) as (T' & change).
      now apply (replaces_well_formed_before change). }
    destruct (case_is_served operands simple minimal taken) as (set & served).
    destruct (children_can_be_replaced (map Tip (left_over set)) stands branch order)
      as (T' & change).
    destruct (thinning_removes (served_case_thins operands taken served) change).
    exists set, T'. splits; try assumption. destruct served as (step & rule & returned).
    exact (service_is_approximate Q Q_positive _ _ _ _ _ _ rule returned formed change).
  Qed.

  (** ** Lemma 7 *)

  Lemma root_step_is_enabled T cost T' :
    well_formed T -> root_step Q T cost T' -> enabled_step Q T cost T'.
  Proof.
    intros formed
      [b others x order _ one returned|x others set order one returned _
      |b others set order long returned _].
    - apply (returns_unique _ _ _ (condense_returns Q b)), of_leaf_injective in returned as <-.
      exists 0, [b], [Tip (condense b)]. split; [now apply replaces_here with others | left].
      split; [now apply by_condense | reflexivity].
    - exists 0, [Tip x], []. split; [now apply replaces_here with others | right].
      exists set. unfold served_by. splits; [|reflexivity|eauto using by_root_branch].
      now result_is (root_branch_returns Q x).
    - exists 0, [b], []. split; [now apply replaces_here with others | right].
      exists set. unfold served_by. splits; [|reflexivity|eauto using by_root_chain].
      destruct (well_formed_parts (part := [b]) order formed) as (own & _).
      destruct (py_root_chain_approximate Q Q_positive b own long) as (model & tie & nothing & _).
      result_is tie. now rewrite nothing.
  Qed.

  Lemma one_tour_solves x :
    is_one_branch Q (Tip x) -> solves Q (tours (one_tour_each 0 [x])) [Tip x].
  Proof.
    intros one%(traffic_iff Q_positive). cbn in one. split.
    - intros t [<-|[]]. unfold load. cbn. splits; repeat constructor; cbn; lia.
    - intros name. unfold demand_at, delivered. cbn. lia.
  Qed.

  Lemma first_leaf_is_served x T :
    is_one_branch Q (Tip x) -> exists cost, root_step Q (Tip x :: T) cost T.
  Proof. eauto 6 using calling_root_branch, root_branch_returns, one_tour_solves. Qed.

  Lemma first_chain_is_served b T :
    well_formed (b :: T) -> long_chain Q 0 b -> exists cost, root_step Q (b :: T) cost T.
  Proof.
    intros (own & _)%(well_formed_parts (part := [b]) (Permutation_refl _)) long.
    destruct (py_root_chain_approximate Q Q_positive b own long) as (set & ? & nothing & served).
    specialize (served [b] [] own). rewrite nothing in served.
    destruct (served (first_replaced [b] [] [])) as (_ & ? & _). eauto using calling_root_chain.
  Qed.

  Lemma root_steps_reach_the_end T :
    well_formed T -> (forall b, In b T -> can_condense Q b \/ long_chain Q 0 b) ->
    exists count total, counted (root_step Q) count T total [] /\ (count <= 2 * length T)%nat.
  Proof.
    induction T as [|b T IH]; intros formed each; [exists O, 0; split; constructor|].
    destruct IH as (count & total & later & few); [|auto with datatypes|].
    { apply (well_formed_parts (part := [b]) (Permutation_refl _) formed). }
    destruct (each b (in_eq _ _)) as [one|long]; [destruct b as [x|name length inside]|].
    - destruct (first_leaf_is_served x T (proj1 one)) as (cost & step).
      eexists (S count), _. split; [exact (first_counted _ _ _ _ _ _ _ step later) | cbn; lia].
    - set (b := Branch name length inside) in *.
      destruct (first_leaf_is_served (condense b) T (proj1 one)) as (cost & step).
      eexists (S (S count)), _. split; [|cbn; lia].
      eapply first_counted; [|exact (first_counted _ _ _ _ _ _ _ step later)].
      now apply (calling_condense _ _ b), condense_returns.
    - destruct (first_chain_is_served b T formed long) as (cost & step).
      eexists (S count), _. split; [exact (first_counted _ _ _ _ _ _ _ step later) | cbn; lia].
  Qed.

  Theorem root_steps_serve T :
    well_formed T -> (forall b, In b T -> can_condense Q b \/ long_chain Q 0 b) ->
    exists count total, counted (root_step Q) count T total [] /\ (count <= 2 * length T)%nat /\
      3 * total <= 4 * sum (bound Q) T /\ exists ts, solves Q ts T /\ tours_cost T ts <= total.
  Proof.
    intros formed each.
    destruct (root_steps_reach_the_end T formed each) as (count & total & steps & few).
    exists count, total. do 2 (split; [assumption|]). apply counted_is_sequence in steps.
    apply (any_order_of Q_positive (root_step Q)) with (last := []); try easy.
    auto using enabled_step_is_allowed, root_step_is_enabled.
  Qed.
End Iteration.
