(** * What is proved

    In the paper's order, in the words of Definitions.v. A name that starts with [py_] is the
    Python function of that name, translated. Each heading lists its claims in the audit, and has
    an example that meets the hypotheses. In the examples, Q = 10 unless they say otherwise. *)

From TreeCVRP Require Import Python.Examples Python.Checker Paper.Iteration Paper.Errata.
From TreeCVRP Require Import Bounds.HeavyBound.
From TreeCVRP Require Import Definitions.
Import Calls.

(** ** Valid instances {valid} *)

(** The test that solve applies accepts exactly the valid instances, with one id per vertex. *)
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

(** A hub with two clients is valid. *)
Example valid_example : valid (Instance [-1; 0; 1; 1] [0; 5; 1; 2] [0; 0; 13; 4] 10).
Proof. apply hub_is_valid. Qed.

(** ** The lower bound, and Lemma 1 {traffic, tight} *)

(** The Python computes traffic, which is d / Q rounded up. *)
Theorem traffic_rounds_up (Q d : Z) :
  0 < Q ->
  returns (call py_traffic d Q) (VInt (traffic Q d)) /\
  (traffic Q d - 1) * Q < d <= traffic Q d * Q.
Proof. auto using traffic_returns, traffic_bounds. Qed.

(** Lemma 1: on the tight family, LB is 6n + 4 and the optimum is 8n + 4. *)
Theorem tight_family_has_gap n :
  valid (tight n) /\ lower_bound (tight n) = 6 * Z.of_nat n + 4 /\
  (forall routes, feasible (tight n) routes -> 8 * Z.of_nat n + 4 <= cost (tight n) routes) /\
  exists routes, feasible (tight n) routes /\ cost (tight n) routes = 8 * Z.of_nat n + 4.
Proof. apply tight_family. Qed.

(** With n = 1, three leaves want 7 each and Q = 12, so their hub's edge has traffic 2. *)
Example tight_example :
  tight 1 = Instance [-1; 0; 1; 1; 1] [0; 1; 1; 1; 1] [0; 0; 7; 7; 7] 12 /\ traffic 12 21 = 2.
Proof. now split. Qed.

(** ** Demand is hung on leaves {hang} *)

(** The step hang makes the leaf that the working tree gives to an inner vertex with demand. *)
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

(** Every valid instance has a working tree. *)
Example hang_example I : valid I -> exists T, is_working_tree I T.
Proof. apply working_tree_exists. Qed.

(** ** Leaves without demand are pruned {prune} *)

(** Prune removes the leaf, and that is safe, anywhere in any tree. *)
Theorem prune_is_safe (Q : Z) (x : leaf) :
  0 < Q -> leaf_demand x = 0 ->
  returns (call py_prune x Q) (of_forest Q []) /\ safe_anywhere Q [Tip x] [].
Proof. split; [apply prune_returns | now apply prune_safe]. Qed.

(** An empty leaf stands below the top of a tree, and gives way to nothing. *)
Example prune_example :
  let x := client 4 7 0 in
  let T := [Tip (client 1 2 3); Branch 2 5 [Tip x; Tip (client 3 1 8)]] in
  leaf_demand x = 0 /\ well_formed T /\
  replaces [Tip x] [] 5 T [Tip (client 1 2 3); Branch 2 5 [Tip (client 3 1 8)]].
Proof. check. apply (replaces_within _ _ 0 2 5 _ _ [_] []), (first_replaced [_] []). Qed.

(** ** Vertices of degree two are spliced {splice} *)

(** Splice joins the two edges, and that is safe, anywhere in any tree. *)
Theorem splice_is_safe (Q : Z) b child :
  0 < Q -> children b = [child] ->
  returns (call py_splice (of_node Q b) Q) (of_node Q (lengthen (stem b) child)) /\
  safe_anywhere Q [b] [lengthen (stem b) child].
Proof. intros. now apply py_splice_safe. Qed.

(** A vertex with one child. *)
Example splice_example :
  let b := Branch 1 2 [Tip (client 2 3 14)] in well_formed [b] /\ length (children b) = 1%nat.
Proof. check. Qed.

(** ** Full loads are peeled {peel} *)

(** Peel leaves less than a full load, and costs no more than LB falls, anywhere in any tree. *)
Theorem peel_costs_its_fall (Q a : Z) (x : leaf) :
  0 < Q -> Q <= leaf_demand x ->
  exists set, returns (call py_peel x a Q) (of_tour_set set) /\
    Forall (is_light Q) (left_over set) /\ approximate_anywhere 1 1 Q a [Tip x] set.
Proof. intros. now apply py_peel_exact. Qed.

(** A leaf with two full loads and more. *)
Example peel_example : let x := client 1 3 27 in well_formed [Tip x] /\ 10 <= leaf_demand x.
Proof. check. Qed.

(** ** The fall of LB {drop} *)

(** A tour set that pays its way among its siblings is 4/3-approximate in any surrounding tree. *)
Theorem local_drop_is_guaranteed Q a before set :
  0 < Q -> pays_locally Q a before set -> approximate_anywhere 4 3 Q a before set.
Proof. apply paying_locally_is_approximate. Qed.

(** One full load of two is taken from a leaf, at distance 5. *)
Example drop_example :
  let x := client 1 3 25 in
  pays_locally 10 5 [Tip x] (TourSet [Tour 1 [(x, 10)]] 16 [client 1 3 15]).
Proof. apply one_of_two_loads_pays. Qed.

(** ** Lemma 2, and steps in any order {sum, any-order} *)

(** Lemma 2: if safe changes and 4/3-approximate tour sets, in any order, serve all the demand of
    the working tree, then their total cost is at most 4/3 of LB, and feasible routes on the
    instance's own vertices cost no more than that total. *)
Theorem tour_sets_add_up I T total last :
  valid I -> is_working_tree I T ->
  sequence (safe_or_approximate (capacity I)) T total last -> sum demand_of last = 0 ->
  3 * total <= 4 * lower_bound I /\ exists routes, feasible I routes /\ cost I routes <= total.
Proof. apply any_order_routes. Qed.

(** Each enabled step is such a change or such a tour set. *)
Theorem enabled_steps_are_allowed Q T cost T' :
  0 < Q -> well_formed T -> enabled_step Q T cost T' -> safe_or_approximate Q T cost T'.
Proof. intros. now apply enabled_step_is_allowed. Qed.

(** So any sequence of enabled steps that serves all the demand is within 4/3. *)
Theorem enabled_steps_in_any_order I T total last :
  valid I -> is_working_tree I T ->
  sequence (enabled_step (capacity I)) T total last -> sum demand_of last = 0 ->
  3 * total <= 4 * lower_bound I /\ exists routes, feasible I routes /\ cost I routes <= total.
Proof. apply enabled_steps_routes. Qed.

(** Four enabled steps serve a hub with two clients, at a cost of 28. *)
Example any_order_example :
  let I := Instance [-1; 0; 1; 1] [0; 5; 1; 2] [0; 0; 13; 4] 10 in
  let T := [Branch 1 5 [Tip (client 2 1 13); Tip (client 3 2 4)]] in
  valid I /\ is_working_tree I T /\ sequence (enabled_step 10) T 28 [].
Proof. exact (conj hub_is_valid (conj hub_working_tree four_enabled_steps)). Qed.

(** ** Condense {condense} *)

(** Condense is safe, for a 1-branch of any shape, anywhere in any tree. *)
Theorem condense_is_safe (Q : Z) b :
  0 < Q -> can_condense Q b ->
  returns (call py_condense (of_node Q b) Q) (of_leaf (condense b)) /\
  safe_anywhere Q [b] [Tip (condense b)].
Proof. split; [apply condense_returns | now apply condense_safe]. Qed.

(** A 1-branch with three leaves on two levels. *)
Example condense_example :
  let b := Branch 1 2 [Tip (client 2 3 4); Branch 3 1 [Tip (client 4 1 2); Tip (client 5 4 3)]] in
  well_formed [b] /\ can_condense 10 b.
Proof. check. Qed.

(** ** Unzip {unzip} *)

(** Unzip is safe, with any number of children, anywhere in any tree. *)
Theorem unzip_is_safe (Q : Z) b :
  0 < Q -> is_branch b = true -> can_unzip Q b ->
  returns (call py_unzip (of_node Q b) Q) (of_forest Q (unzip b)) /\ safe_anywhere Q [b] (unzip b).
Proof. intros. now apply py_unzip_safe. Qed.

(** Traffics of 1, 1 and 2 under a stem with traffic 4. *)
Example unzip_example :
  let b := Branch 1 2 [Tip (client 2 3 9); Tip (client 3 1 8); Tip (client 4 4 17)] in
  well_formed [b] /\ can_unzip 10 b.
Proof. check. Qed.

(** ** Group {group} *)

(** Group is safe, anywhere in any tree. Its condition on the demands is not needed for that. *)
Theorem group_is_safe (Q name : Z) x y z :
  let three := [Tip x; Tip y; Tip z] in
  0 < Q -> ~ In name (names three) ->
  returns (call py_group name (of_forest Q three) Q) (of_node Q (group name x y z)) /\
  safe_anywhere Q three [group name x y z].
Proof. split; [now apply group_returns | now apply group_safe]. Qed.

(** Three leaves that hold exactly 2Q, and a new name. *)
Example group_example :
  let x := client 1 1 6 in let y := client 2 2 7 in let z := client 3 3 7 in
  well_formed [Branch 4 0 [Tip x; Tip y; Tip z]] /\ can_group 10 x y z.
Proof. check. Qed.

(** ** Unite {unite} *)

(** Unite is safe, anywhere in any tree. *)
Theorem unite_is_safe (Q : Z) (x y : leaf) :
  0 < Q -> can_unite Q x y ->
  returns (call py_unite x y Q) (of_leaf (unite x y)) /\
  safe_anywhere Q [Tip x; Tip y] [Tip (unite x y)].
Proof. split; [apply unite_returns | now apply unite_safe]. Qed.

(** Two leaves that fill one vehicle. *)
Example unite_example :
  let x := client 1 1 6 in let y := client 2 2 4 in well_formed [Tip x; Tip y] /\ can_unite 10 x y.
Proof. check. Qed.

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

(** A leaf that just fits in the slack of its sibling. *)
Example slide_example :
  let host := Branch 2 2 [Tip (client 3 3 6); Tip (client 4 1 6); Tip (client 5 4 6)] in
  let guest := Tip (client 6 9 2) in
  let b := Branch 1 1 [host; guest] in
  well_formed [b] /\ can_slide 10 host guest /\ printed_can_slide 10 b host.
Proof. check. Qed.

(** ** Lemma 3 {two-chain} *)

(** Lemma 3: a simplified 2-branch is a 2-chain. *)
Theorem simplified_two_branch_is_chain Q b :
  0 < Q -> simplified Q [b] -> traffic Q (demand_of b) = 2 -> chain Q 2 b.
Proof. intros. now apply two_branch_is_chain. Qed.

(** A simplified 2-branch. *)
Example two_chain_example :
  let b := Branch 1 1 [Tip (client 2 3 6); Tip (client 3 1 6); Tip (client 4 2 6)] in
  simplified 10 [b] /\ traffic 10 (demand_of b) = 2.
Proof. check. Qed.

(** ** The tests of the Python are the conditions of the paper {structure} *)

(** The tests for a 1-branch, unzip, group, unite and slide decide those conditions. *)
Theorem operation_tests_are_exact (Q : Z) b guest (x y z : leaf) :
  0 < Q ->
  decides (call py_is_one_branch (of_node Q b) Q) (is_one_branch Q b) /\
  (is_branch b = true -> decides (call py_can_unzip (of_node Q b) Q) (can_unzip Q b)) /\
  decides (call py_can_group (of_forest Q [Tip x; Tip y; Tip z]) Q) (can_group Q x y z) /\
  decides (call py_can_unite x y Q) (can_unite Q x y) /\
  decides (call py_can_slide (of_node Q b) (of_node Q guest) Q) (can_slide Q b guest).
Proof. intros Q_positive. now apply operation_tests_decide. Qed.

(** So do the tests for prune, peel and the three-leaf cases. *)
Theorem leaf_tests_are_exact (Q a : Z) (x y z : leaf) :
  let three := of_forest Q [Tip x; Tip y; Tip z] in
  decides (call py_can_prune x) (leaf_demand x = 0) /\
  decides (call py_can_peel x Q) (Q <= leaf_demand x) /\
  decides (call py_are_light_leaves three Q) (is_light Q x /\ is_light Q y /\ is_light Q z) /\
  decides (call py_exceed_two_loads three Q)
          (2 * Q < leaf_demand x + leaf_demand y + leaf_demand z) /\
  decides (call py_is_near three a) (is_near a x y z).
Proof. intros three. now apply leaf_tests_decide. Qed.

(** The level-by-level test accepts exactly the paper's long p-chains, for every p. *)
Theorem is_long_chain_is_exact (Q a : Z) b :
  0 < Q -> well_formed [b] ->
  decides (call py_is_long_chain (of_node Q b) a Q) (long_chain Q a b).
Proof. intros. now apply is_long_chain_decides. Qed.

Definition two_chain := Branch 4 1 [Tip (client 5 3 6); Tip (client 6 1 6); Tip (client 7 2 6)].
Definition three_chain length :=
  Branch 8 2 [Tip (client 9 length 6);
              Branch 10 3 [Tip (client 11 2 5); Tip (client 12 4 6); Tip (client 13 4 6)];
              Tip (client 14 9 6)].

(** At the depot, this 3-chain is long if its shortest top edge has length 1, and short if 2. *)
Example structure_example :
  well_formed [three_chain 1] /\ long_chain 10 0 (three_chain 1) /\ is_short 0 (three_chain 2).
Proof. check. Qed.

(** ** Lemma 4 {root-chain} *)

(** Lemma 4: a long chain at the root is resolved by a 4/3-approximate tour set, in any tree. *)
Theorem root_chain_is_resolved (Q : Z) b :
  0 < Q -> well_formed [b] -> long_chain Q 0 b ->
  exists set, returns (call py_root_chain (of_node Q b) Q) (of_tour_set set) /\
    left_over set = [] /\ approximate_anywhere 4 3 Q 0 [b] set.
Proof. intros. now apply py_root_chain_approximate. Qed.

(** A long 3-chain at the root. *)
Example root_chain_example : well_formed [three_chain 1] /\ long_chain 10 0 (three_chain 1).
Proof. check. Qed.

(** ** Lemma 5 {sibling-chains} *)

(** Lemma 5: sibling long chains are resolved by a 4/3-approximate tour set, in any tree. *)
Theorem sibling_chains_are_resolved (Q a : Z) b b' :
  0 < Q -> well_formed [b; b'] -> long_chain Q a b -> long_chain Q a b' ->
  exists set, returns (call py_sibling_chains (of_forest Q [b; b']) a Q) (of_tour_set set) /\
    left_over set = [] /\ approximate_anywhere 4 3 Q a [b; b'] set.
Proof. intros. now apply py_sibling_chains_approximate. Qed.

(** A 2-chain and a 3-chain, at distance 5 in a tree with other demand. *)
Example sibling_chains_example :
  let both := [two_chain; three_chain 6] in
  let around siblings := [Branch 1 5 (siblings ++ [Tip (client 2 1 8)])] in
  long_chain 10 5 two_chain /\ long_chain 10 5 (three_chain 6) /\
  well_formed (around both) /\ replaces both [] 5 (around both) (around []).
Proof. check. apply (replaces_within _ _ 0 1 5 _ _ [] []), (first_replaced [_; _] []). Qed.

(** ** Lemma 6 {cases} *)

(** The three cases are exhaustive for a simplified, minimally unsettled branch. *)
Theorem three_cases_are_exhaustive Q a b :
  0 < Q -> simplified Q [b] -> minimally_unsettled Q a b -> one_of_three_cases Q a b.
Proof. intros. now apply cases_exhaustive. Qed.

(** Lemma 6, but for its running time: in a simplified tree, either every branch at the root is
    settled, or some siblings have a nonempty 4/3-approximate tour set. *)
Theorem iteration_finds_a_tour_set Q T :
  0 < Q -> well_formed T -> simplified Q T ->
  (forall b, In b T -> settled Q 0 b) \/
  exists a before set T', replaces before (map Tip (left_over set)) a T T' /\
    tours set <> [] /\ approximate_anywhere 4 3 Q a before set.
Proof. intros Q_positive (_ & signs). exact (settled_or_offers Q Q_positive T 0 signs). Qed.

(** A short 3-chain is simplified and minimally unsettled. *)
Example cases_example :
  let b := three_chain 2 in well_formed [b] /\ simplified 10 [b] /\ minimally_unsettled 10 0 b.
Proof. check. Qed.

(** ** Lemma 7 {root-branch} *)

(** A condensed 1-branch at the root is served at no more than the fall of LB, in any tree. *)
Theorem root_branch_costs_its_fall (Q : Z) (x : leaf) :
  0 < Q -> is_one_branch Q (Tip x) ->
  exists set, returns (call py_root_branch x Q) (of_tour_set set) /\
    left_over set = [] /\ approximate_anywhere 1 1 Q 0 [Tip x] set.
Proof. exists (one_tour_each 0 [x]). auto using root_branch_returns, root_branch_approximate. Qed.

(** Lemma 7, but for its running time: if every branch at the root is a pruned 1-branch or a long
    chain, the tree has a solution within 4/3 of its LB. *)
Theorem settled_tree_is_served Q T :
  0 < Q -> well_formed T -> (forall b, In b T -> can_condense Q b \/ long_chain Q 0 b) ->
  exists ts, solves Q ts T /\ 3 * tours_cost T ts <= 4 * sum (bound Q) T.
Proof. intros. now apply settled_root_is_served. Qed.

(** A leaf and a long chain at the root. *)
Example root_branch_example :
  let b := Tip (client 1 3 6) in
  well_formed [b; two_chain] /\ can_condense 10 b /\ long_chain 10 0 two_chain.
Proof. check. Qed.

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

(** With Q = 4, a simplified, minimally unsettled branch whose first three leaves are near at
    distance 3, and far at distance 4. *)
Example three_leaves_example :
  let x := client 2 0 3 in let y := client 3 0 3 in let z := client 4 3 3 in
  let b := Branch 1 4 [Tip x; Tip y; Tip z; Tip (client 5 3 3)] in
  (simplified 4 [b] /\ minimally_unsettled 4 0 b) /\
  well_formed [b] /\ are_heavy 4 x y z /\ is_near 3 x y z /\ ~ is_near 4 x y z.
Proof. split; [exact far_witness_unsettled | check]. Qed.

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

(** A short 3-chain. *)
Example short_chain_example :
  let b := three_chain 2 in well_formed [b] /\ chain 10 3 b /\ is_short 0 b.
Proof. check. Qed.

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

(** A long 3-chain at distance 5. *)
Example cascade_example : well_formed [three_chain 6] /\ long_chain 10 5 (three_chain 6).
Proof. check. Qed.

(** ** Theorem 1 {solver} *)

(** Theorem 1: on every instance that is_valid accepts, the sweep returns, its contracts aside.
    Its routes, on the instance's own vertices, are feasible and cost at most 4/3 of LB, and no
    feasible solution costs less than LB. *)
Theorem solver_is_within_four_thirds ids length_places demand_places I contracts record :
  let input := of_instance ids length_places demand_places I in
  returns (call py_is_valid input) (VBool true) ->
  exists routes run,
    returns (call py_find_routes input contracts record VCallback)
            (VTuple [VList (map of_route routes); run]) /\
    feasible I routes /\ 3 * cost I routes <= 4 * lower_bound I /\
    forall others, feasible I others -> lower_bound I <= cost I others.
Proof. apply accepted_instance_is_solved. Qed.

(** Each instance of the tight family is accepted. *)
Example solver_example n :
  let input := of_instance (repeat VNone (size (tight n))) 0 0 (tight n) in
  returns (call py_is_valid input) (VBool true).
Proof. apply tight_is_accepted, repeat_length. Qed.

(** ** The checker {checker} *)

(** Of routes whose counts, vertices and amounts are any integers, or whose vertices are unknown
    names, in lists or tuples, the checker accepts exactly the feasible ones. *)
Theorem checker_accepts_the_feasible ids length_places demand_places I outer inner claims :
  let input := of_instance ids length_places demand_places I in
  valid I ->
  (forall count stops x amount,
     In (count, stops) claims -> In (x, amount) stops -> is_number_or_name x) ->
  exists verdict,
    returns (call py_judge input (VSeq outer (map (of_claim inner) claims))) verdict /\
    decides (call py_is_feasible verdict)
            (exists routes, claims = map as_claim routes /\ feasible I routes).
Proof. intros input I_valid. now apply checker_accepts_exactly_the_feasible. Qed.

(** Of routes on the instance's vertices, feasible or not, the verdict has the true cost and LB,
    and its two tests decide feasibility and 3 cost <= 4 LB. *)
Theorem checker_measures_exactly ids length_places demand_places I kind routes :
  let input := of_instance ids length_places demand_places I in
  valid I ->
  (forall count deliveries v amount,
     In (count, deliveries) routes -> In (v, amount) deliveries -> (v < size I)%nat) ->
  exists verdict,
    returns (call py_judge input (VSeq kind (map of_route routes))) verdict /\
    attr_cost verdict = Some (VInt (cost I routes)) /\
    attr_lower_bound verdict = Some (VInt (lower_bound I)) /\
    decides (call py_is_feasible verdict) (feasible I routes) /\
    decides (call py_is_within_bound verdict) (3 * cost I routes <= 4 * lower_bound I).
Proof. intros input I_valid. now apply checker_is_exact. Qed.

(** With Q = 12, a vehicle to each of three leaves is feasible, and a load of 13 is not. *)
Example checker_example :
  valid (tight 1) /\ feasible (tight 1) [(1, [(2%nat, 7)]); (1, [(3%nat, 7)]); (1, [(4%nat, 7)])] /\
  ~ feasible (tight 1) [(1, [(2%nat, 7); (3%nat, 6)]); (1, [(3%nat, 1); (4%nat, 7)])].
Proof. exact (conj (tight_valid 1) (conj (round_trips_feasible 1) overload_is_infeasible)). Qed.

(** ** Erratum 1 {erratum-1} *)

(** The far case as printed is not 4/3-approximate: under the hypotheses of Lemma 8 it can cost 14
    while LB falls by 8. *)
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

(** With Q = 4, the printed tour empties the nearest leaf and fills up at the farthest. *)
Example erratum_1_example :
  let v1 := client 2 0 3 in let v3 := client 4 3 3 in
  tours (printed_far_case 4 4 v1 (client 3 0 3) v3) = [Tour 1 [(v1, 3); (v3, 1)]].
Proof. reflexivity. Qed.

(** ** Erratum 2 {erratum-2} *)

(** With slide as printed, the cascade of a long chain can leave a vehicle short of a full load. If
    that vehicle goes home, the chain is not served; if it goes on, the cost is over 4/3 of LB. *)
Theorem printed_cascade_is_refuted :
  exists Q p b,
    let going_home := printed_cascade false Q p b in
    let going_on := printed_cascade true Q p b in
    0 < Q /\ well_formed [b] /\ printed_long_chain Q p 0 b /\
    (exists t, nth_error going_home 1 = Some t /\ load t < Q) /\ ~ solves Q going_home [b] /\
    solves Q going_on [b] /\ tours_cost [b] going_on = 70 /\ bound Q b = 52 /\
    4 * bound Q b < 3 * tours_cost [b] going_on.
Proof. apply printed_cascade_refuted. Qed.

(** On an ordinary 2-chain, the printed cascade does what the paper says. *)
Example erratum_2_example : map load (printed_cascade false 10 2 two_chain) = [10; 8].
Proof. reflexivity. Qed.

(** ** Beyond the paper: a bound from heavy vehicles {heavy-vehicles} *)

(** Whatever integer prices it is given, one for each vertex, heavy_bound returns a number, and no
    feasible solution costs less. *)
Theorem heavy_bound_is_a_lower_bound ids length_places demand_places I kind prices :
  let input := of_instance ids length_places demand_places I in
  valid I -> length prices = size I ->
  exists least : Z,
    returns (call py_heavy_bound input (VSeq kind (map VInt prices))) (VInt least) /\
    forall routes, feasible I routes -> least <= cost I routes.
Proof. intros input I_valid. now apply heavy_bound_le_cost. Qed.

(** On the tight instance with n = 10, LB is 64. A price of 1 at the hub gives the optimum, 84. *)
Example heavy_bound_example :
  let input := of_instance (repeat VNone 23) (VInt 0) (VInt 0) (tight 10) in
  let prices := 0 :: 1 :: repeat 0 21 in
  valid (tight 10) /\ length prices = size (tight 10) /\ lower_bound (tight 10) = 64 /\
  returns (call py_heavy_bound input (VList (map VInt prices))) (VInt 84) /\
  exists routes, feasible (tight 10) routes /\ cost (tight 10) routes = 84.
Proof.
  intros input prices. destruct (tight_family 10) as (is_valid & its_bound & _ & attained).
  splits; try assumption; [reflexivity | now exists O].
Qed.
