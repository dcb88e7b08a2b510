(** * Steps that call the Python

    These definitions name translated functions. Nothing is proved here. *)

From TreeCVRP Require Export PythonValues LoopDefinitions.
From TreeCVRP Require Export Generated.steps_normalise Generated.steps_operations.
From TreeCVRP Require Export Generated.steps_lemmas Generated.steps_chains Generated.schedules_run.
Import Calls.

(** The call that serves these siblings, which hang at distance a. *)
Inductive service (Q a : Z) : forest -> (nat -> option val) -> Prop :=
| by_peel (x : leaf) : Q <= leaf_demand x -> service Q a [Tip x] (call py_peel x a Q)
| by_three_leaves_near x y z (three := [Tip x; Tip y; Tip z]) :
    are_heavy Q x y z -> is_near a x y z ->
    service Q a three (call py_three_leaves_near (of_forest Q three) a Q)
| by_three_leaves_far x y z (three := [Tip x; Tip y; Tip z]) :
    are_heavy Q x y z -> ~ is_near a x y z ->
    service Q a three (call py_three_leaves_far (of_forest Q three) a Q)
| by_short_chain inner y z :
    is_light Q y -> is_light Q z -> Q < leaf_demand y + leaf_demand z ->
    a <= leaf_length z <= leaf_length y ->
    service Q a [Tip y; Tip z] (call py_short_chain (of_top Q inner y z) a Q)
| by_sibling_chains b b' :
    long_chain Q a b -> long_chain Q a b' ->
    service Q a [b; b'] (call py_sibling_chains (of_forest Q [b; b']) a Q)
| by_root_chain b :
    a = 0 -> long_chain Q 0 b -> service Q a [b] (call py_root_chain (of_node Q b) Q)
| by_root_branch (x : leaf) :
    a = 0 -> is_one_branch Q (Tip x) -> service Q a [Tip x] (call py_root_branch x Q).

(** The call that serves these siblings, which hang at distance a, returns this tour set. *)
Definition served_by Q a (siblings : forest) (set : tour_set) : Prop :=
  exists step, service Q a siblings step /\ returns step (of_tour_set set).

(** One step, at any vertex of T, with its cost: an operation; the tour set that a Python step
    returns; or, as a certificate may choose its own tours, any tour set that pays locally. *)
Definition enabled_step Q T cost T' : Prop :=
  exists a before after, replaces before after a T T' /\
    (operation Q (names T) before after /\ cost = 0 \/
     exists set, after = map Tip (left_over set) /\ cost = stated_cost set /\
       (served_by Q a before set \/ pays_locally Q a before set)).

(** ** The sweep's calls *)

(** A call through a run, of any step that the sweep uses, on any operands and a capacity Q. Beside
    it stand the calls of its preconditions, and of those of each cascade that it makes. *)
Inductive step_call (run : val) (Q : Z) :
  (nat -> option (val * val)) -> list (nat -> option val) -> Prop :=
| run_hang x y z :
    step_call run Q (call py_Run_hang run x y z Q) [call py_hang_preconditions x y z Q]
| run_prune x :
    step_call run Q (call py_Run_prune run x Q) [call py_prune_preconditions x Q]
| run_splice x :
    step_call run Q (call py_Run_splice run x Q) [call py_splice_preconditions x Q]
| run_peel x a :
    step_call run Q (call py_Run_peel run x a Q) [call py_peel_preconditions x a Q]
| run_unzip x :
    step_call run Q (call py_Run_unzip run x Q) [call py_unzip_preconditions x Q]
| run_group x y :
    step_call run Q (call py_Run_group run x y Q) [call py_group_preconditions x y Q]
| run_unite x y :
    step_call run Q (call py_Run_unite run x y Q) [call py_unite_preconditions x y Q]
| run_slide x y :
    step_call run Q (call py_Run_slide run x y Q) [call py_slide_preconditions x y Q]
| run_three_leaves_near x a :
    step_call run Q (call py_Run_three_leaves_near run x a Q)
              [call py_three_leaves_near_preconditions x a Q]
| run_three_leaves_far x a :
    step_call run Q (call py_Run_three_leaves_far run x a Q)
              [call py_three_leaves_far_preconditions x a Q]
| run_short_chain x a :
    step_call run Q (call py_Run_short_chain run x a Q) [call py_short_chain_preconditions x a Q]
| run_root_branch x :
    step_call run Q (call py_Run_root_branch run x Q) [call py_root_branch_preconditions x Q]
| run_root_chain x :
    step_call run Q (call py_Run_root_chain run x Q)
              [call py_root_chain_preconditions x Q; call py_cascade_preconditions x 0 Q]
| run_sibling_chains x y a :
    step_call run Q (call py_Run_sibling_chains run (VTuple [x; y]) a Q)
              [call py_sibling_chains_preconditions (VTuple [x; y]) a Q;
               call py_cascade_preconditions x a Q; call py_cascade_preconditions y a Q].

(** ** The paper's loop *)

(** A step of Lemma 7 is one call, on any one branch at the root. The branch goes only if the
    tours that are returned deliver all its demand. *)
Inductive root_step (Q : Z) (T : forest) : Z -> forest -> Prop :=
| calling_condense b others (x : leaf) :
    Permutation T (b :: others) -> is_branch b = true -> can_condense Q b ->
    returns (call py_condense (of_node Q b) Q) (of_leaf x) -> root_step Q T 0 (Tip x :: others)
| calling_root_branch (x : leaf) others set :
    Permutation T (Tip x :: others) -> is_one_branch Q (Tip x) ->
    returns (call py_root_branch x Q) (of_tour_set set) -> solves Q (tours set) [Tip x] ->
    root_step Q T (stated_cost set) others
| calling_root_chain b others set :
    Permutation T (b :: others) -> long_chain Q 0 b ->
    returns (call py_root_chain (of_node Q b) Q) (of_tour_set set) -> solves Q (tours set) [b] ->
    root_step Q T (stated_cost set) others.

(** In a simplified tree, a case of a minimally unsettled branch is served, as in Lemma 6. *)
Definition case_step Q T cost T' : Prop :=
  simplified Q T /\
  exists b a taken set,
    stands_in b a T /\ minimally_unsettled Q a b /\ case_takes Q a b taken /\
    served_by Q (a + stem b) taken set /\ cost = stated_cost set /\
    replaces taken (map Tip (left_over set)) (a + stem b) T T'.

(** The repaired loop simplifies. Once that is done, it serves a case, or, if the root is settled,
    a branch at the root. *)
Definition loop_step Q T cost T' : Prop :=
  simplifying_step Q T cost T' \/ case_step Q T cost T' \/
  simplified Q T /\ (forall b, In b T -> settled Q 0 b) /\ root_step Q T cost T'.

(** An iteration is any steps of the loop that end with a case. *)
Definition iteration Q T total T'' : Prop :=
  exists earlier T' cost,
    sequence (loop_step Q) T earlier T' /\ case_step Q T' cost T'' /\ total = earlier + cost.
