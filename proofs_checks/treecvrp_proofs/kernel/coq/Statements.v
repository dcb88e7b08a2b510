(** * What is proved

    In the paper's order, in the words of Definitions.v, LoopDefinitions.v, PythonValues.v and
    PythonSteps.v. A name that starts with [py_] is the Python function of that name, translated.
    Each heading lists its claims in the audit. VerdictStatements.v has what is beyond the paper.

    A theorem counts only with the goals that Goals.v derives from it: its hypotheses can hold, and
    without them its conclusion can fail. One that is marked "Unconditional" says why it has no such
    hypothesis, and must be false of a wrong version of each Python function that it names. *)

From TreeCVRP Require Import Python.PaperLoop Python.Solver Python.StepCalls.
From TreeCVRP Require Import Paper.Errata Termination.Cycle Instances.Tight.
From TreeCVRP Require Import Definitions.
Import Calls.

(** ** Valid instances {valid} *)

(** The test in Instance's constructor accepts exactly the valid instances, with one id per vertex.
    Unconditional: a test must give the right answer on every input. *)
Theorem is_valid_is_exact ids length_places demand_places I :
  decides (call py_is_valid (of_instance ids length_places demand_places I))
          (valid I /\ length ids = size I).
Proof. apply is_valid_decides. Qed.

(** Whatever the tuples of an Instance hold, if that test accepts it, it is a valid instance. *)
Theorem is_valid_accepts_nothing_else ids parent length demand Q length_places demand_places :
  let input := VObject c_Instance [VTuple ids; VTuple parent; VTuple length; VTuple demand; Q;
                                   length_places; demand_places] in
  returns (call py_is_valid input) (VBool true) ->
  exists I, valid I /\ input = of_instance ids length_places demand_places I.
Proof. apply is_valid_accepts_only_instances. Qed.

(** ** The lower bound {traffic} *)

(** The Python computes traffic, which is d / Q rounded up.
    Unconditional: it is about every demand. *)
Theorem traffic_rounds_up (Q d : Z) :
  0 < Q ->
  returns (call py_traffic d Q) (VInt (traffic Q d)) /\
  (traffic Q d - 1) * Q < d <= traffic Q d * Q.
Proof. auto using traffic_returns, traffic_bounds. Qed.

(** ** Lemma 1 {tight} *)

(** Lemma 1: on the tight family, LB is 6n + 4 and the optimum is 8n + 4.
    Unconditional: it is about one family of instances. *)
Theorem tight_family_has_gap n :
  valid (tight n) /\ lower_bound (tight n) = 6 * Z.of_nat n + 4 /\
  (forall routes, feasible (tight n) routes -> 8 * Z.of_nat n + 4 <= cost (tight n) routes) /\
  exists routes, feasible (tight n) routes /\ cost (tight n) routes = 8 * Z.of_nat n + 4.
Proof. apply tight_family. Qed.

(** ** Demand is hung on leaves {hang} *)

(** The step hang makes the leaf that the working tree gives to an inner vertex with demand.
    Unconditional: it is about every vertex and demand. *)
Theorem hang_makes_the_leaf (name d Q : Z) v :
  returns (call py_hang name (of_vertex v) d Q) (of_leaf (hang name v d)).
Proof. apply hang_returns. Qed.

(** Hanging the demand of a leaf is safe, anywhere in any tree. *)
Theorem hang_at_a_leaf_is_safe Q name x :
  0 < Q -> name <> leaf_name x -> safe_anywhere Q [Tip x] [hang_leaf name x].
Proof. intros. now apply hang_leaf_safe. Qed.

(** Hang is safe: the working tree has the instance's LB, and any solution of it gives feasible
    routes on the instance's own vertices at no greater cost. *)
Theorem hang_is_safe I T :
  valid I -> is_working_tree I T ->
  well_formed T /\ sum (bound (capacity I)) T = lower_bound I /\
  forall ts, solves (capacity I) ts T ->
    exists routes, feasible I routes /\ cost I routes <= tours_cost T ts.
Proof. intros I_valid. now apply hang_safe. Qed.

(** Every valid instance has a working tree.
    Unconditional: validity is all that it needs. *)
Theorem instance_has_a_working_tree I : valid I -> exists T, is_working_tree I T.
Proof. apply working_tree_exists. Qed.

(** ** Leaves without demand are pruned {prune} *)

(** Prune removes the leaf, and that is safe, anywhere in any tree. *)
Theorem prune_is_safe (Q : Z) (x : leaf) :
  0 < Q -> leaf_demand x = 0 ->
  returns (call py_prune x Q) (of_forest Q []) /\ safe_anywhere Q [Tip x] [].
Proof. split; [apply prune_returns | now apply prune_safe]. Qed.

(** ** Vertices of degree two are spliced {splice} *)

(** Splice joins the two edges, and that is safe, anywhere in any tree. *)
Theorem splice_is_safe (Q : Z) b child :
  0 < Q -> children b = [child] ->
  returns (call py_splice (of_node Q b) Q) (of_node Q (lengthen (stem b) child)) /\
  safe_anywhere Q [b] [lengthen (stem b) child].
Proof. intros. now apply py_splice_safe. Qed.

(** ** Full loads are peeled {peel} *)

(** Peel leaves less than a full load, and costs no more than LB falls, anywhere in any tree. *)
Theorem peel_costs_its_fall (Q a : Z) (x : leaf) :
  0 < Q -> Q <= leaf_demand x ->
  exists set, returns (call py_peel x a Q) (of_tour_set set) /\
    Forall (is_light Q) (left_over set) /\ approximate_anywhere 1 1 Q a [Tip x] set.
Proof. intros. now apply py_peel_exact. Qed.

(** ** The fall of LB {drop} *)

(** A tour set that pays its way among its siblings is 4/3-approximate in any surrounding tree. *)
Theorem local_drop_is_guaranteed Q a before set :
  0 < Q -> pays_locally Q a before set -> approximate_anywhere 4 3 Q a before set.
Proof. apply paying_locally_is_approximate. Qed.

(** ** Lemma 2 {sum} *)

(** Lemma 2: if safe changes and 4/3-approximate tour sets, in any order, serve all the demand of
    the working tree, then their total cost is at most 4/3 of LB, and feasible routes on the
    instance's own vertices cost no more than that total. *)
Theorem tour_sets_add_up I T total last :
  valid I -> is_working_tree I T ->
  sequence (safe_or_approximate (capacity I)) T total last -> sum demand_of last = 0 ->
  3 * total <= 4 * lower_bound I /\ exists routes, feasible I routes /\ cost I routes <= total.
Proof. apply any_order_routes. Qed.

(** ** Steps in any order {any-order} *)

(** Each enabled step is a safe change or a 4/3-approximate tour set. *)
Theorem enabled_steps_are_allowed Q T cost T' :
  0 < Q -> well_formed T -> enabled_step Q T cost T' -> safe_or_approximate Q T cost T'.
Proof. intros. now apply enabled_step_is_allowed. Qed.

(** So any sequence of enabled steps that serves all the demand is within 4/3. *)
Theorem enabled_steps_in_any_order I T total last :
  valid I -> is_working_tree I T ->
  sequence (enabled_step (capacity I)) T total last -> sum demand_of last = 0 ->
  3 * total <= 4 * lower_bound I /\ exists routes, feasible I routes /\ cost I routes <= total.
Proof. apply enabled_steps_routes. Qed.

(** ** Condense {condense} *)

(** Condense is safe, for a pruned 1-branch of any shape, anywhere in any tree. *)
Theorem condense_is_safe (Q : Z) b :
  0 < Q -> can_condense Q b ->
  returns (call py_condense (of_node Q b) Q) (of_leaf (condense b)) /\
  safe_anywhere Q [b] [Tip (condense b)].
Proof. split; [apply condense_returns | now apply condense_safe]. Qed.

(** ** Unzip {unzip} *)

(** Unzip is safe, with any number of children, anywhere in any tree. *)
Theorem unzip_is_safe (Q : Z) b :
  0 < Q -> is_branch b = true -> can_unzip Q b ->
  returns (call py_unzip (of_node Q b) Q) (of_forest Q (unzip b)) /\ safe_anywhere Q [b] (unzip b).
Proof. intros. now apply py_unzip_safe. Qed.

(** ** Group {group} *)

(** Group is safe, anywhere in any tree. Its condition on the demands is not needed for that. *)
Theorem group_is_safe (Q name : Z) x y z :
  let three := [Tip x; Tip y; Tip z] in
  0 < Q -> ~ In name (names three) ->
  returns (call py_group name (of_forest Q three) Q) (of_node Q (group name x y z)) /\
  safe_anywhere Q three [group name x y z].
Proof. split; [now apply group_returns | now apply group_safe]. Qed.

(** ** Unite {unite} *)

(** Unite is safe, anywhere in any tree. *)
Theorem unite_is_safe (Q : Z) (x y : leaf) :
  0 < Q -> can_unite Q x y ->
  returns (call py_unite x y Q) (of_leaf (unite x y)) /\
  safe_anywhere Q [Tip x; Tip y] [Tip (unite x y)].
Proof. split; [apply unite_returns | now apply unite_safe]. Qed.

(** ** Slide {slide} *)

(** Slide, as repaired, is safe for any two branches of which the host is no leaf, in any tree. A
    leaf can be the host once its demand is hung. *)
Theorem slide_is_safe (Q : Z) host guest :
  0 < Q -> is_branch host = true -> can_slide Q host guest ->
  returns (call py_slide (of_node Q host) (of_node Q guest) Q) (of_node Q (slide host guest)) /\
  safe_anywhere Q [host; guest] [slide host guest].
Proof. intros. now apply py_slide_safe. Qed.

(** The printed condition implies the repaired one. *)
Theorem repaired_slide_is_wider Q b host guest others :
  0 < Q -> well_formed [b] -> Permutation (children b) (host :: guest :: others) ->
  printed_can_slide Q b host -> can_slide Q host guest.
Proof. apply printed_slide_is_slide. Qed.

(** ** Lemma 3 {two-chain} *)

(** Lemma 3: a simplified 2-branch is a 2-chain. *)
Theorem simplified_two_branch_is_chain Q b :
  0 < Q -> simplified Q [b] -> traffic Q (demand_of b) = 2 -> chain Q 2 b.
Proof. intros. now apply two_branch_is_chain. Qed.

(** ** The tests of the Python are the conditions of the paper {structure} *)

(** The tests for a 1-branch, unzip, group, unite and slide decide those conditions.
    Unconditional: a test must give the right answer on every input. *)
Theorem operation_tests_are_exact (Q : Z) b guest (x y z : leaf) :
  0 < Q ->
  decides (call py_is_one_branch (of_node Q b) Q) (is_one_branch Q b) /\
  (is_branch b = true -> decides (call py_can_unzip (of_node Q b) Q) (can_unzip Q b)) /\
  decides (call py_can_group (of_forest Q [Tip x; Tip y; Tip z]) Q) (can_group Q x y z) /\
  decides (call py_can_unite x y Q) (can_unite Q x y) /\
  decides (call py_can_slide (of_node Q b) (of_node Q guest) Q) (can_slide Q b guest).
Proof. intros Q_positive. now apply operation_tests_decide. Qed.

(** So do the tests for prune, peel and the three-leaf cases.
    Unconditional: a test must give the right answer on every input. *)
Theorem leaf_tests_are_exact (Q a : Z) (x y z : leaf) :
  let three := of_forest Q [Tip x; Tip y; Tip z] in
  decides (call py_can_prune x) (leaf_demand x = 0) /\
  decides (call py_can_peel x Q) (Q <= leaf_demand x) /\
  decides (call py_are_light_leaves three Q) (is_light Q x /\ is_light Q y /\ is_light Q z) /\
  decides (call py_exceed_two_loads three Q)
          (2 * Q < leaf_demand x + leaf_demand y + leaf_demand z) /\
  decides (call py_is_near three a) (is_near a x y z).
Proof. intros three. now apply leaf_tests_decide. Qed.

(** So do the tests for hang and splice, for a branch whose leaves all have demand, and for the
    order of a chain's two top leaves.
    Unconditional: a test must give the right answer on every input. *)
Theorem shape_tests_are_exact (Q d : Z) b inner y z :
  decides (call py_has_demand d) (0 < d) /\
  (is_branch b = true ->
   decides (call py_can_splice (of_node Q b)) (length (children b) = 1%nat)) /\
  decides (call py_is_pruned (of_node Q b)) (is_pruned b) /\
  decides (call py_is_ranked (of_top Q inner y z)) (leaf_length z <= leaf_length y).
Proof. apply shape_tests_decide. Qed.

(** The level-by-level test accepts exactly the paper's long p-chains, for every p, and its plural
    accepts exactly the siblings that all are such chains.
    Unconditional: a test must give the right answer on every input. *)
Theorem is_long_chain_is_exact (Q a : Z) b T :
  0 < Q -> well_formed [b] -> well_formed T ->
  decides (call py_is_long_chain (of_node Q b) a Q) (long_chain Q a b) /\
  decides (call py_are_long_chains (of_forest Q T) a Q) (forall c, In c T -> long_chain Q a c).
Proof. auto using is_long_chain_decides, are_long_chains_decides. Qed.

(** ** Lemma 4 {root-chain} *)

(** Lemma 4: a long chain at the root is resolved by a 4/3-approximate tour set, in any tree. *)
Theorem root_chain_is_resolved (Q : Z) b :
  0 < Q -> well_formed [b] -> long_chain Q 0 b ->
  exists set, returns (call py_root_chain (of_node Q b) Q) (of_tour_set set) /\
    left_over set = [] /\ approximate_anywhere 4 3 Q 0 [b] set.
Proof. intros. now apply py_root_chain_approximate. Qed.

(** ** Lemma 5 {sibling-chains} *)

(** Lemma 5: sibling long chains are resolved by a 4/3-approximate tour set, in any tree. *)
Theorem sibling_chains_are_resolved (Q a : Z) b b' :
  0 < Q -> well_formed [b; b'] -> long_chain Q a b -> long_chain Q a b' ->
  exists set, returns (call py_sibling_chains (of_forest Q [b; b']) a Q) (of_tour_set set) /\
    left_over set = [] /\ approximate_anywhere 4 3 Q a [b; b'] set.
Proof. intros. now apply py_sibling_chains_approximate. Qed.

(** ** Lemma 6 {cases} *)

(** The three cases are exhaustive for a simplified, minimally unsettled branch. *)
Theorem three_cases_are_exhaustive Q a b :
  0 < Q -> simplified Q [b] -> minimally_unsettled Q a b -> one_of_three_cases Q a b.
Proof. intros. now apply cases_exhaustive. Qed.

(** If a simplified tree has an unsettled branch at the root, a minimally unsettled branch stands
    somewhere in it. *)
Theorem unsettled_tree_has_a_minimal_branch Q T :
  0 < Q -> simplified Q T -> ~ (forall b, In b T -> settled Q 0 b) ->
  exists b a, stands_in b a T /\ minimally_unsettled Q a b.
Proof. intros. now apply unsettled_has_minimal. Qed.

(** Lemma 6: a case applies to each minimally unsettled branch of a simplified tree. Whichever
    children it takes, the Python step on them returns a tour set that is 4/3-approximate in the
    whole tree, and leaves that tree with less demand and fewer leaves. *)
Theorem iteration_finds_a_tour_set Q T b a :
  0 < Q -> well_formed T -> simplified Q T -> stands_in b a T -> minimally_unsettled Q a b ->
  (exists taken, case_takes Q a b taken) /\
  forall taken, case_takes Q a b taken ->
    exists set T', served_by Q (a + stem b) taken set /\
      replaces taken (map Tip (left_over set)) (a + stem b) T T' /\
      approximate 4 3 Q set T T' /\
      sum demand_of T' < sum demand_of T /\ (leaf_count T' < leaf_count T)%nat.
Proof. intros. now apply iteration_serves_its_case. Qed.

(** ** Lemma 7 {root-branch} *)

(** A condensed 1-branch at the root is served at no more than the fall of LB, in any tree. *)
Theorem root_branch_costs_its_fall (Q : Z) (x : leaf) :
  0 < Q -> is_one_branch Q (Tip x) ->
  exists set, returns (call py_root_branch x Q) (of_tour_set set) /\
    left_over set = [] /\ approximate_anywhere 1 1 Q 0 [Tip x] set.
Proof. exists (one_tour_each 0 [x]). auto using root_branch_returns, root_branch_approximate. Qed.

(** Lemma 7: if every branch at the root is a pruned 1-branch or a long chain, then calls of
    condense, root_branch and root_chain, at most twice as many as those branches, leave nothing.
    The costs that they state add up to at most 4/3 of LB, and a solution costs no more. *)
Theorem settled_tree_is_served Q T :
  0 < Q -> well_formed T -> (forall b, In b T -> can_condense Q b \/ long_chain Q 0 b) ->
  exists count total, counted (root_step Q) count T total [] /\ (count <= 2 * length T)%nat /\
    3 * total <= 4 * sum (bound Q) T /\ exists ts, solves Q ts T /\ tours_cost T ts <= total.
Proof. intros. now apply root_steps_serve. Qed.

(** ** Lemma 8 {three-leaves-near, three-leaves-far} *)

(** Any three leaves of a simplified, minimally unsettled branch hold more than 2Q. *)
Theorem three_leaves_are_heavy Q a b x y z others :
  0 < Q -> simplified Q [b] -> minimally_unsettled Q a b ->
  Permutation (children b) (Tip x :: Tip y :: Tip z :: others) -> are_heavy Q x y z.
Proof. intros Q_positive. now apply unsettled_leaves_are_heavy. Qed.

(** Lemma 8, first case: a 4/3-approximate tour set serves three such leaves that are near. *)
Theorem three_near_leaves_are_served (Q a : Z) x y z :
  let three := [Tip x; Tip y; Tip z] in
  0 < Q -> are_heavy Q x y z -> is_near a x y z ->
  exists set, returns (call py_three_leaves_near (of_forest Q three) a Q) (of_tour_set set) /\
    left_over set = [] /\ approximate_anywhere 4 3 Q a three set.
Proof. intros three Q_positive. now apply py_three_leaves_near_approximate. Qed.

(** Lemma 8, second case, as repaired: if they are far, such a tour set removes one of them. *)
Theorem three_far_leaves_become_two (Q a : Z) x y z :
  let three := [Tip x; Tip y; Tip z] in
  0 < Q -> are_heavy Q x y z -> ~ is_near a x y z ->
  exists set, returns (call py_three_leaves_far (of_forest Q three) a Q) (of_tour_set set) /\
    length (left_over set) = 2%nat /\ approximate_anywhere 4 3 Q a three set.
Proof. intros three Q_positive. now apply py_three_leaves_far_approximate. Qed.

(** ** Lemma 9 {short-chain} *)

(** The top leaves of a short chain are light, hold more than Q, and are far from their parent. *)
Theorem short_chain_has_long_edges Q a p b inner y z :
  0 < Q -> chain Q p b -> is_short a b -> Permutation (children b) [inner; Tip y; Tip z] ->
  is_light Q y /\ is_light Q z /\ Q < leaf_demand y + leaf_demand z /\
  a + stem b <= leaf_length y /\ a + stem b <= leaf_length z.
Proof. intros Q_positive. now apply short_chain_top. Qed.

(** Lemma 9: a 4/3-approximate tour set serves any two such leaves, in any tree. *)
Theorem short_chain_loses_its_top (Q a : Z) inner y z :
  0 < Q -> is_light Q y -> is_light Q z -> Q < leaf_demand y + leaf_demand z ->
  a <= leaf_length y -> a <= leaf_length z ->
  exists set, returns (call py_short_chain (of_top Q inner y z) a Q) (of_tour_set set) /\
    left_over set = [] /\ approximate_anywhere 4 3 Q a [Tip y; Tip z] set.
Proof. intros. now apply py_short_chain_approximate. Qed.

(** ** The cascade {cascade} *)

(** For every p, the cascade serves a long p-chain by p vehicles, all full but the last, in the
    paper's traffic pattern, and states their true cost. *)
Theorem cascade_serves_in_pattern (Q a : Z) b :
  0 < Q -> well_formed [b] -> long_chain Q a b ->
  exists set, returns (call py_cascade (of_node Q b) a Q) (of_tour_set set) /\
    solves Q (tours set) [b] /\ sum vehicles (tours set) = traffic Q (demand_of b) /\
    (forall t, In t (removelast (tours set)) -> load t = Q) /\
    follows_cascade_pattern Q (tours set) b /\
    stated_cost set = tours_cost [b] (tours set) + 2 * a * traffic Q (demand_of b).
Proof. intros. now apply py_cascade_serves. Qed.

(** ** Theorem 1 {solver} *)

(** Theorem 1: on every instance that is_valid accepts, the sweep returns. Its routes, on the
    instance's own vertices, are feasible and cost at most 4/3 of LB, and no feasible solution
    costs less than LB.
    Unconditional: its hypothesis is the test that every Instance has passed. *)
Theorem solver_is_within_four_thirds ids length_places demand_places I contracts record :
  let input := of_instance ids length_places demand_places I in
  returns (call py_is_valid input) (VBool true) ->
  exists routes run,
    returns (call py_find_routes input contracts record VCallback)
            (VTuple [VList (map of_route routes); run]) /\
    feasible I routes /\ 3 * cost I routes <= 4 * lower_bound I /\
    forall others, feasible I others -> lower_bound I <= cost I others.
Proof. apply accepted_instance_is_solved. Qed.

(** ** Steps are called through a run {preconditions, time} *)

(** A step of the sweep, called through a run, returns only if Q > 0 and its preconditions, and its
    cascades', return True. Tour sets aside, all that it does to the run is to count one call. *)
Theorem steps_are_checked_and_counted Q own name sets calls step preconditions result run :
  step_call (VRun own name sets calls) Q step preconditions -> returns step (result, run) ->
  0 < Q /\ Forall (fun check => returns check (VBool true)) preconditions /\
  exists sets', run = VRun own name sets' (calls + 1).
Proof. apply step_call_checks_and_counts. Qed.

(** ** No precondition fails {preconditions} *)

(** No precondition fails: on every instance that is_valid accepts, the sweep returns, with each
    step checked as above. The verdict on its routes passes both postconditions of approximate. *)
Theorem no_precondition_fails ids length_places demand_places I contracts record :
  let input := of_instance ids length_places demand_places I in
  returns (call py_is_valid input) (VBool true) ->
  exists routes run verdict,
    returns (call py_find_routes input contracts record VCallback) (VTuple [routes; run]) /\
    returns (call py_judge input routes) verdict /\
    returns (call py_is_feasible verdict) (VBool true) /\
    returns (call py_is_within_bound verdict) (VBool true).
Proof. apply accepted_instance_meets_contracts. Qed.

(** ** The sweep takes linearly many steps {time} *)

(** On an accepted instance of n vertices, whatever its demands, the run counts at most 11n calls,
    and no fewer than its tour sets. There are at most 2n routes, with at most 4n deliveries in all.
    Unconditional: its hypothesis is the test that every Instance has passed. *)
Theorem sweep_takes_few_steps ids length_places demand_places I contracts record :
  let input := of_instance ids length_places demand_places I in
  returns (call py_is_valid input) (VBool true) ->
  exists routes name sets calls,
    returns (call py_find_routes input contracts record VCallback)
            (VTuple [VList (map of_route routes); VRun (VInt (capacity I)) name sets calls]) /\
    Z.of_nat (length sets) <= calls <= 11 * Z.of_nat (size I) /\
    (length routes <= 2 * size I)%nat /\ (length (flat_map snd routes) <= 4 * size I)%nat.
Proof. apply accepted_instance_takes_few_steps. Qed.

(** ** The paper's loop ends, in polynomially many steps {termination} *)

(** Simplifying with group last makes at most 5n^2 operations on a tree of n nodes, whatever Q and
    the demands are, and whichever operations are chosen. *)
Theorem simplifying_ends Q T count total T' :
  0 < Q -> well_formed T -> counted (simplifying_step Q) count T total T' ->
  (count <= 5 * node_count T ^ 2)%nat.
Proof. intros Q_positive. now apply simplifying_is_short. Qed.

(** It has an operation to make exactly if the tree is not simplified.
    Unconditional: it says of every tree whether simplifying can go on. *)
Theorem simplifying_stops_when_simplified Q T :
  0 < Q -> well_formed T -> (exists cost T', simplifying_step Q T cost T') <-> ~ simplified Q T.
Proof. intros Q_positive. now apply step_unless_simplified. Qed.

(** The same bound holds for all the steps of the repaired loop together: operations, cases and
    the calls at the root. *)
Theorem loop_ends Q T count total T' :
  0 < Q -> well_formed T -> counted (loop_step Q) count T total T' ->
  (count <= 5 * node_count T ^ 2)%nat.
Proof. intros Q_positive. now apply loop_is_short. Qed.

(** The loop makes no more iterations than the tree has leaves. *)
Theorem loop_makes_few_iterations Q T count total T' :
  0 < Q -> well_formed T -> counted (iteration Q) count T total T' -> (count <= leaf_count T)%nat.
Proof. intros Q_positive. now apply iterations_are_few. Qed.

(** Each step of the loop is an enabled step, at the same cost. *)
Theorem loop_steps_are_enabled Q T cost T' :
  0 < Q -> well_formed T -> loop_step Q T cost T' -> enabled_step Q T cost T'.
Proof. intros Q_positive. now apply loop_step_is_enabled. Qed.

(** From every tree, steps of the loop can leave nothing.
    Unconditional: it is about every tree. *)
Theorem loop_serves_every_tree Q T :
  0 < Q -> well_formed T -> exists total, sequence (loop_step Q) T total [].
Proof. intros Q_positive. now apply loop_reaches_the_end. Qed.

(** Theorem 1, of the paper's loop: let it run on the working tree of an instance of n vertices,
    with any choices, until it has no step. Then nothing is left, it has made at most 20n^2 steps,
    their total cost is at most 4/3 of LB, and feasible routes cost no more than that total. *)
Theorem loop_is_within_four_thirds I T count total last :
  valid I -> is_working_tree I T -> counted (loop_step (capacity I)) count T total last ->
  (forall more next, ~ loop_step (capacity I) last more next) ->
  last = [] /\ (count <= 20 * size I ^ 2)%nat /\ 3 * total <= 4 * lower_bound I /\
  exists routes, feasible I routes /\ cost I routes <= total.
Proof. apply finished_loop_routes. Qed.

(** ** Erratum 1 {erratum-1} *)

(** The far case as printed is not 4/3-approximate: under the hypotheses of Lemma 8 it can cost 14
    while LB falls by 8.
    Unconditional: it is a counterexample. *)
Theorem printed_far_case_is_refuted :
  exists Q a v1 v2 v3 b T',
    let set := printed_far_case Q a v1 v2 v3 in
    0 < Q /\ well_formed [b] /\ simplified Q [b] /\ minimally_unsettled Q 0 b /\
    replaces [Tip v1; Tip v2; Tip v3] (map Tip (left_over set)) a [b] T' /\
    leaf_length v1 <= leaf_length v2 <= leaf_length v3 /\
    leaf_length v1 + leaf_length v2 + leaf_length v3 < a /\
    tours_cost [b] (tours set) = 14 /\ sum (bound Q) [b] - sum (bound Q) T' = 8 /\
    ~ approximate 4 3 Q set [b] T'.
Proof. apply printed_far_case_refuted. Qed.

(** ** Erratum 2 {erratum-2} *)

(** With slide as printed, the cascade of a long chain can leave a vehicle short of a full load. If
    that vehicle goes home, the chain is not served; if it goes on, the cost is over 4/3 of LB.
    Unconditional: it is a counterexample. *)
Theorem printed_cascade_is_refuted :
  exists Q p b,
    let going_home := printed_cascade false Q p b in
    let going_on := printed_cascade true Q p b in
    0 < Q /\ well_formed [b] /\ printed_long_chain Q p 0 b /\
    (exists t, nth_error going_home 1 = Some t /\ load t < Q) /\ ~ solves Q going_home [b] /\
    solves Q going_on [b] /\ tours_cost [b] going_on = 70 /\ bound Q b = 52 /\
    4 * bound Q b < 3 * tours_cost [b] going_on.
Proof. apply printed_cascade_refuted. Qed.

(** ** Erratum 3 {erratum-3} *)

(** As printed, six operations can take a tree back to itself, and it has runs of every length.
    Unconditional: it is a counterexample. *)
Theorem printed_rules_can_cycle :
  exists Q T, 0 < Q /\ well_formed T /\ counted (printed_step Q) 6 T 0 T /\
    forall count, exists T', counted (printed_step Q) count T 0 T'.
Proof. apply printed_rules_cycle. Qed.
