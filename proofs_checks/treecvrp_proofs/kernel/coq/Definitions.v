(** * Definitions

    The words that Statements.v uses, in the paper's order and, where they exist, under the names
    of [treecvrp_spec]. Nothing is proved here, and no Python is named: PythonValues.v and
    PythonSteps.v do that. All numbers are unbounded integers. *)

From Coq Require Export ZArith List Bool Permutation.
Export ListNotations.
#[global] Open Scope Z_scope.

Section Sum.
  Context {A : Type} (term : A -> Z).
  Fixpoint sum items : Z := match items with [] => 0 | item :: rest => term item + sum rest end.
End Sum.

(** The amount if the condition holds, and otherwise nothing. *)
Definition when (condition : bool) (amount : Z) : Z := if condition then amount else 0.

(** ** The problem *)

(** An instance has one entry per vertex in each list. Vertex 0 is the depot, and every other
    vertex also stands for the edge to its parent. *)
Record instance :=
  Instance { parents : list Z; lengths : list Z; demands : list Z; capacity : Z }.

Definition size I : nat := length (parents I).
Definition vertices I : list nat := seq 0 (size I).
Definition parent I v : nat := Z.to_nat (nth v (parents I) 0).
Definition edge_length I v : Z := nth v (lengths I) 0.
Definition demand I v : Z := nth v (demands I) 0.

(** [below I e v]: going up from v, one meets e; so v is in the subtree of e. *)
Fixpoint reaches I (e v steps : nat) : bool :=
  (e =? v)%nat || match steps with O => false | S fewer => reaches I e (parent I v) fewer end.
Definition below I e v : bool := reaches I e v v.

(** A valid instance is a tree, numbered depth-first, with nothing negative and Q > 0. *)
Record valid I : Prop := {
  has_depot : nth_error (parents I) 0 = Some (-1) /\ edge_length I 0 = 0;
  same_sizes : length (lengths I) = size I /\ length (demands I) = size I;
  capacity_positive : 0 < capacity I;
  none_negative : forall v, 0 <= edge_length I v /\ 0 <= demand I v;
  parents_first : forall v, (0 < v < size I)%nat -> 0 <= nth v (parents I) 0 < Z.of_nat v;
  depth_first : forall v, (S v < size I)%nat -> below I (parent I (S v)) v = true }.

(** A route is a number of vehicles, and the (vertex, amount) deliveries that each one makes. *)
Definition route : Type := Z * list (nat * Z).

(** Routes are feasible if no vehicle is overloaded and every demand is met exactly. *)
Definition received (routes : list route) v : Z :=
  sum (fun '(count, deliveries) =>
         count * sum (fun '(w, amount) => when (w =? v)%nat amount) deliveries) routes.

Definition feasible I (routes : list route) : Prop :=
  (forall count deliveries, In (count, deliveries) routes ->
     1 <= count /\ sum snd deliveries <= capacity I /\
     forall v amount, In (v, amount) deliveries -> (v < size I)%nat /\ 0 <= amount) /\
  forall v, (v < size I)%nat -> received routes v = demand I v.

(** Amounts that are multiples of 1 / k are whole once each unit of demand is cut into k. *)
Definition finer k I :=
  Instance (parents I) (lengths I) (map (Z.mul k) (demands I)) (k * capacity I).

(** The path between two vertices has the edges with exactly one of them below. A vehicle walks
    from the depot through its deliveries, in the order given, and back. *)
Definition distance I u v : Z :=
  sum (fun e => when (xorb (below I e u) (below I e v)) (edge_length I e)) (vertices I).

Fixpoint walk I (from : nat) (through : list nat) : Z :=
  match through with [] => distance I from 0 | v :: rest => distance I from v + walk I v rest end.

Definition cost I (routes : list route) : Z :=
  sum (fun '(count, deliveries) => count * walk I 0 (map fst deliveries)) routes.

(** ** The lower bound *)

(** The traffic of a demand d is ceil(d / Q). LB has each edge crossed twice by its traffic. *)
Definition traffic Q d : Z := - (- d / Q).

Definition demand_below I e : Z := sum (fun v => when (below I e v) (demand I v)) (vertices I).

Definition lower_bound I : Z :=
  sum (fun e => 2 * edge_length I e * traffic (capacity I) (demand_below I e)) (vertices I).

(** [treecvrp.families.tight]: a hub with 2n + 1 leaves of just over half a load. *)
Definition tight (n : nat) : instance :=
  let leaves := (2 * n + 1)%nat in
  Instance (-1 :: 0 :: repeat 1 leaves) (0 :: 1 :: repeat 1 leaves)
           (0 :: 0 :: repeat (4 * Z.of_nat n + 3) leaves) (8 * Z.of_nat n + 4).

(** ** The working tree

    A node is a branch: a subtree with its stem. A forest is some siblings; a whole tree is the
    forest at the depot. A leaf records its origin: a vertex, or the leaves merged into it. *)

Inductive leaf :=
  Leaf { leaf_name : Z; leaf_length : Z; leaf_demand : Z; leaf_clients : nat + list leaf }.
Inductive node := Tip (x : leaf) | Branch (name length : Z) (children : list node).
Notation forest := (list node).

Definition client (v : nat) length demand := Leaf (Z.of_nat v) length demand (inl v).

Definition name_of b := match b with Tip x => leaf_name x | Branch name _ _ => name end.
Definition stem b := match b with Tip x => leaf_length x | Branch _ length _ => length end.
Definition children b := match b with Tip _ => [] | Branch _ _ children => children end.
Definition is_branch b := match b with Tip _ => false | Branch _ _ _ => true end.

Fixpoint nodes_of b : list node :=
  b :: match b with Tip _ => [] | Branch _ _ children => flat_map nodes_of children end.
Fixpoint leaves_of b : list leaf :=
  match b with Tip x => [x] | Branch _ _ children => flat_map leaves_of children end.
Fixpoint demand_of b : Z :=
  match b with Tip x => leaf_demand x | Branch _ _ children => sum demand_of children end.

(** LB of a branch, its stem included. *)
Fixpoint bound Q b : Z :=
  2 * stem b * traffic Q (demand_of b) +
  match b with Tip _ => 0 | Branch _ _ children => sum (bound Q) children end.

Definition names (T : forest) : list Z := map name_of (flat_map nodes_of T).

(** Names are distinct, and nothing is negative. *)
Definition well_formed (T : forest) : Prop :=
  NoDup (names T) /\ forall b, In b (flat_map nodes_of T) -> 0 <= stem b /\ 0 <= demand_of b.

(** The working tree of an instance has the same vertices and edges, but the demand of each inner
    vertex v, and of the depot, is hung on a new leaf at distance 0, named [fresh v]. *)
Definition child_vertices I v : list nat :=
  filter (fun w => (0 <? w) && (parent I w =? v))%nat (vertices I).

Fixpoint branches_at I (fresh : nat -> Z) (height v : nat) : forest :=
  match height with
  | O => []
  | S lower =>
      map (fun w => match child_vertices I w with
                    | [] => Tip (Leaf (Z.of_nat w) (edge_length I w) (demand I w) (inl w))
                    | _ => Branch (Z.of_nat w) (edge_length I w) (branches_at I fresh lower w)
                    end) (child_vertices I v) ++
      if 0 <? demand I v then [Tip (Leaf (fresh v) 0 (demand I v) (inl v))] else []
  end.

Definition is_working_tree I (T : forest) : Prop :=
  NoDup (names T) /\ exists fresh, T = branches_at I fresh (size I) 0.

(** [replaces before after a T T']: at some vertex of T, at distance a from the depot, the
    children [before] give way to [after]. The result is T'. Siblings may be in any order. *)
Inductive replaces (before after : forest) : Z -> forest -> forest -> Prop :=
| replaces_here others T T' :
    Permutation T (before ++ others) -> Permutation T' (after ++ others) ->
    replaces before after 0 T T'
| replaces_within a name length inside inside' earlier later :
    replaces before after a inside inside' ->
    replaces before after (length + a) (earlier ++ Branch name length inside :: later)
                                       (earlier ++ Branch name length inside' :: later).

(** ** Tours in the working tree. A stop's leaf counts by its name alone. *)

Record tour := Tour { vehicles : Z; stops : list (leaf * Z) }.
Record tour_set := TourSet { tours : list tour; stated_cost : Z; left_over : list leaf }.

Definition load (t : tour) : Z := sum snd (stops t).

(** A tour crosses, out and back, the stem of each branch in which it stops. *)
Definition crosses (t : tour) b : bool :=
  existsb (fun x => existsb (fun '(y, _) => leaf_name x =? leaf_name y) (stops t)) (leaves_of b).
Definition crossings (ts : list tour) b : Z := sum (fun t => when (crosses t b) (vehicles t)) ts.
Definition tours_cost (T : forest) (ts : list tour) : Z :=
  sum (fun b => 2 * stem b * crossings ts b) (flat_map nodes_of T).

Definition demand_at (T : forest) name : Z :=
  sum (fun x => when (leaf_name x =? name) (leaf_demand x)) (flat_map leaves_of T).
Definition delivered (ts : list tour) name : Z :=
  sum (fun t => vehicles t * sum (fun '(x, amount) => when (leaf_name x =? name) amount) (stops t))
      ts.

(** The tours respect Q, and deliver exactly the demand that T has and T' lacks. They solve T if
    nothing is left. *)
Definition serves Q (ts : list tour) (T T' : forest) : Prop :=
  (forall t, In t ts -> 1 <= vehicles t /\ load t <= Q /\ Forall (fun s => 0 < snd s) (stops t)) /\
  forall name, demand_at T name = delivered ts name + demand_at T' name.

Definition solves Q ts T : Prop := serves Q ts T [].

(** ** Safe operations *)

(** Going from T to T' is safe: LB is unchanged, and any solution of T' gives one of T at no
    greater cost. *)
Definition safe Q (T T' : forest) : Prop :=
  well_formed T' /\ sum (bound Q) T' = sum (bound Q) T /\
  forall new, solves Q new T' ->
    exists old, solves Q old T /\ tours_cost T old <= tours_cost T' new.

(** The same wherever [before] stands, in any tree that does not already use a new name. *)
Definition safe_anywhere Q (before after : forest) : Prop :=
  forall a T T', well_formed T -> replaces before after a T T' ->
    (forall name, In name (names after) -> In name (names T) -> In name (names before)) ->
    safe Q T T'.

(** What each operation makes. Prune makes nothing, and splice is unzip with one child. *)
Definition lengthen_leaf extra x :=
  Leaf (leaf_name x) (leaf_length x + extra) (leaf_demand x) (leaf_clients x).
Definition lengthen extra b :=
  match b with
  | Tip x => Tip (lengthen_leaf extra x)
  | Branch name length children => Branch name (length + extra) children
  end.

Definition hang name client demand := Leaf name 0 demand (inl client).
Definition condense b :=
  Leaf (name_of b) (sum stem (nodes_of b)) (demand_of b) (inr (leaves_of b)).
Definition unzip b := map (lengthen (stem b)) (children b).
Definition group name x y z := Branch name 0 [Tip x; Tip y; Tip z].
Definition unite x y :=
  Leaf (leaf_name x) (leaf_length x + leaf_length y) (leaf_demand x + leaf_demand y) (inr [x; y]).
Definition slide host guest := Branch (name_of host) (stem host) (children host ++ [guest]).

(** A certificate may also hang the demand of a leaf, so that it can be the host of a slide. *)
Definition hang_leaf name x := Branch name (leaf_length x) [lengthen (- leaf_length x) (Tip x)].

(** When each operation applies. Group and slide are as repaired (errata 4 and 2). *)
Definition is_one_branch Q b := traffic Q (demand_of b) = 1.
Definition is_pruned b := forall x, In x (leaves_of b) -> 0 < leaf_demand x.
Definition can_condense Q b :=
  is_one_branch Q b /\ is_pruned b /\ forall name length, ~ In (Branch name length []) (nodes_of b).
Definition can_unzip Q b :=
  traffic Q (demand_of b) = sum (fun child => traffic Q (demand_of child)) (children b).
Definition can_group Q x y z :=
  3 * Q < 2 * (leaf_demand x + leaf_demand y + leaf_demand z) <= 4 * Q.
Definition can_unite Q x y :=
  0 < leaf_demand x /\ 0 < leaf_demand y /\ leaf_demand x + leaf_demand y <= Q.
Definition can_slide Q host guest :=
  traffic Q (demand_of host + demand_of guest) = traffic Q (demand_of host).

(** ** Approximate tour sets *)

(** The tour set takes T to T', states its true cost, and that is at most p/q of the fall of LB.
    The fall is not gained by shortening edges: what solves T' costs no more in T. *)
Definition approximate (p q : Z) Q (set : tour_set) (T T' : forest) : Prop :=
  well_formed T' /\ serves Q (tours set) T T' /\ stated_cost set = tours_cost T (tours set) /\
  q * stated_cost set <= p * (sum (bound Q) T - sum (bound Q) T') /\
  forall later, solves Q later T' -> tours_cost T later <= tours_cost T' later.

(** The same in any tree where [before] stands at distance a from the depot. *)
Definition approximate_anywhere p q Q a (before : forest) (set : tour_set) : Prop :=
  forall T T', well_formed T -> replaces before (map Tip (left_over set)) a T T' ->
    approximate p q Q set T T'.

(** Each leaf that is left was one of the siblings, under the same name and on the same edge. *)
Definition stay_in_place (left : list leaf) (before : forest) :=
  forall x, In x left ->
    exists y, In (Tip y) before /\ leaf_name y = leaf_name x /\ leaf_length y = leaf_length x.

(** What can be checked of a tour set on the siblings [before] alone, at distance a. *)
Record sound_among Q a (before : forest) (set : tour_set) : Prop := {
  left_well_formed : well_formed (map Tip (left_over set));
  left_in_place : stay_in_place (left_over set) before;
  serves_siblings : serves Q (tours set) before (map Tip (left_over set));
  never_idle : forall t, In t (tours set) -> stops t <> [];
  cost_is_true :
    stated_cost set = tours_cost before (tours set) + 2 * a * sum vehicles (tours set) }.

(** It is sound there, and pays its way if the path above loses a vehicle for each full load. *)
Definition pays_locally Q a (before : forest) (set : tour_set) : Prop :=
  let after := map Tip (left_over set) in
  let loads := (sum demand_of before - sum demand_of after) / Q in
  sound_among Q a before set /\
  3 * stated_cost set <= 4 * (sum (bound Q) before - sum (bound Q) after + 2 * a * loads).

(** ** Sequences of steps. [step T cost T'] says that a step may take T to T' at that cost. *)

Inductive sequence (step : forest -> Z -> forest -> Prop) : forest -> Z -> forest -> Prop :=
| no_steps T : sequence step T 0 T
| first_step T cost T' total T'' :
    step T cost T' -> sequence step T' total T'' -> sequence step T (cost + total) T''.

(** What Lemma 2 allows: a safe change, which is free, or a 4/3-approximate tour set. *)
Definition safe_or_approximate Q T cost T' : Prop :=
  (safe Q T T' /\ cost = 0) \/ exists set, approximate 4 3 Q set T T' /\ cost = stated_cost set.

(** ** Simplified trees and chains *)

Definition is_light Q x := 0 < leaf_demand x < Q.

(** No operation applies to these siblings. Unzip includes splice. *)
Record simplified_at Q (siblings : forest) : Prop := {
  leaves_light : forall x, In (Tip x) siblings -> is_light Q x;
  no_condense : forall b, In b siblings -> is_branch b = true -> ~ is_one_branch Q b;
  no_unzip : forall b, In b siblings -> is_branch b = true -> ~ can_unzip Q b;
  no_group : forall x y z others, Permutation siblings (Tip x :: Tip y :: Tip z :: others) ->
    others <> [] -> ~ can_group Q x y z;
  no_unite : forall x y others, Permutation siblings (Tip x :: Tip y :: others) ->
    ~ can_unite Q x y;
  no_slide : forall host guest others, Permutation siblings (host :: guest :: others) ->
    is_branch host = true -> ~ can_slide Q host guest }.

Definition simplified Q (T : forest) : Prop :=
  simplified_at Q T /\ forall b, In b (flat_map nodes_of T) -> simplified_at Q (children b).

(** A p-chain is a simplified p-branch with three children: three leaves if p = 2, and otherwise
    a (p-1)-chain and two leaves. *)
Inductive chain Q : Z -> node -> Prop :=
| two_chain b x y z :
    simplified Q [b] -> traffic Q (demand_of b) = 2 ->
    Permutation (children b) [Tip x; Tip y; Tip z] -> can_group Q x y z ->
    chain Q 2 b
| higher_chain p b inner y z :
    simplified Q [b] -> traffic Q (demand_of b) = p + 1 ->
    Permutation (children b) [inner; Tip y; Tip z] -> chain Q p inner ->
    2 * Q < 2 * (leaf_demand y + leaf_demand z) <= 3 * Q ->
    chain Q (p + 1) b.

(** A chain that hangs at distance a is short if p >= 3 and the edge of each top leaf is as long
    as the path above it. It is long if neither it nor a chain within it is short. *)
Definition is_short a b : Prop :=
  existsb is_branch (children b) = true /\
  forall x, In (Tip x) (children b) -> a + stem b <= leaf_length x.

Inductive is_long : Z -> node -> Prop :=
| never_short a b :
    ~ is_short a b -> (forall inner, In inner (children b) -> is_long (a + stem b) inner) ->
    is_long a b.

Definition long_chain Q a b : Prop := (exists p, chain Q p b) /\ is_long a b.

Definition settled Q a b : Prop := is_one_branch Q b \/ long_chain Q a b.
Definition minimally_unsettled Q a b : Prop :=
  ~ settled Q a b /\ forall child, In child (children b) -> settled Q (a + stem b) child.

(** The cases of an iteration: two long chains, three leaves over 2Q, or a short chain. *)
Definition one_of_three_cases Q a b : Prop :=
  (exists c c' others, Permutation (children b) (c :: c' :: others) /\
     long_chain Q (a + stem b) c /\ long_chain Q (a + stem b) c') \/
  (exists x y z others, Permutation (children b) (Tip x :: Tip y :: Tip z :: others) /\
     2 * Q < leaf_demand x + leaf_demand y + leaf_demand z) \/
  (exists p, chain Q p b /\ is_short a b).

(** The cascade's traffic pattern: each edge of the chain is crossed as often as its traffic, except
    that at each level the shortest leaf edge is crossed twice. *)
Definition follows_cascade_pattern Q (ts : list tour) b : Prop :=
  crossings ts b = traffic Q (demand_of b) /\
  forall v, In v (nodes_of b) -> is_branch v = true ->
    exists inner y z, Permutation (children v) [inner; Tip y; Tip z] /\
      (forall x, In (Tip x) (children v) -> leaf_length z <= leaf_length x) /\
      crossings ts inner = traffic Q (demand_of inner) /\
      crossings ts (Tip y) = 1 /\ crossings ts (Tip z) = 2.

(** ** When a step applies *)

(** The siblings in front give way to those behind. A new vertex has a name that is not in use. *)
Inductive operation Q (used : list Z) : forest -> forest -> Prop :=
| by_hang name x : ~ In name used -> operation Q used [Tip x] [hang_leaf name x]
| by_prune x : leaf_demand x = 0 -> operation Q used [Tip x] []
| by_splice b child : children b = [child] -> operation Q used [b] [lengthen (stem b) child]
| by_condense b : can_condense Q b -> operation Q used [b] [Tip (condense b)]
| by_unzip b : is_branch b = true -> can_unzip Q b -> operation Q used [b] (unzip b)
| by_group name x y z :
    can_group Q x y z -> ~ In name used -> operation Q used [Tip x; Tip y; Tip z] [group name x y z]
| by_unite x y : can_unite Q x y -> operation Q used [Tip x; Tip y] [Tip (unite x y)]
| by_slide host guest :
    is_branch host = true -> can_slide Q host guest ->
    operation Q used [host; guest] [slide host guest].

Definition are_heavy Q x y z : Prop :=
  is_light Q x /\ is_light Q y /\ is_light Q z /\
  2 * Q < leaf_demand x + leaf_demand y + leaf_demand z.
Definition is_near a x y z : Prop := a <= leaf_length x + leaf_length y + leaf_length z.

(** ** The rules as printed. Only the two errata use these. *)

(** The far case of Lemma 8, for w1 <= w2 <= w3: empty v1, and fill up at v3. *)
Definition printed_far_case Q a v1 v2 v3 :=
  let room := Q - leaf_demand v1 in
  TourSet [Tour 1 [(v1, leaf_demand v1); (v3, room)]] (2 * (a + leaf_length v1 + leaf_length v3))
          [v2; Leaf (leaf_name v3) (leaf_length v3) (leaf_demand v3 - room) (leaf_clients v3)].

(** Slide as printed: the host's edge has the traffic of the stem above it. *)
Definition printed_can_slide Q b host := traffic Q (demand_of b) = traffic Q (demand_of host).

(** No printed operation applies at the top of b, given that it has too few children for group. *)
Definition printed_simplified_top Q b :=
  ~ is_one_branch Q b /\ ~ can_unzip Q b /\
  (forall host, In host (children b) -> ~ printed_can_slide Q b host) /\
  (forall x, In (Tip x) (children b) -> is_light Q x) /\
  forall x y, In (Tip x) (children b) -> In (Tip y) (children b) -> x <> y -> ~ can_unite Q x y.

(** A long p-chain at distance a, with the children of each vertex listed by rank. Its leaves are
    then in the cascade's bottom-up order. *)
Inductive printed_long_chain Q : Z -> Z -> node -> Prop :=
| printed_two_chain a name length x y z (b := Branch name length [Tip x; Tip y; Tip z]) :
    printed_simplified_top Q b -> traffic Q (demand_of b) = 2 -> 3 * Q < 2 * demand_of b ->
    leaf_length z <= leaf_length y <= leaf_length x ->
    printed_long_chain Q 2 a b
| printed_higher_chain p a name length inner y z (b := Branch name length [inner; Tip y; Tip z]) :
    printed_simplified_top Q b -> traffic Q (demand_of b) = p ->
    2 * Q < 2 * (leaf_demand y + leaf_demand z) <= 3 * Q ->
    leaf_length z <= leaf_length y -> leaf_length z < a + length ->
    printed_long_chain Q (p - 1) (a + length) inner ->
    printed_long_chain Q p a b.

Definition unmet (done : list tour) x := leaf_demand x - delivered done (leaf_name x).

(** The cascade's second instruction, on the leaves v_1^1, v_1^2, v_2^1, ... It does not say what
    to do if the lowest level with unmet demand has none at v_i^2. The vehicle [goes_on] to the
    higher levels, or goes home. *)
Fixpoint printed_top_up (goes_on : bool) done room leaves : list (leaf * Z) :=
  match leaves with
  | first :: second :: higher =>
      let amount := Z.min room (unmet done second) in
      (if 0 <? amount then [(second, amount)] else []) ++
      if goes_on || (unmet done first =? 0) then printed_top_up goes_on done (room - amount) higher
      else []
  | _ => []
  end.

(** Each of p vehicles empties the first leaf with unmet demand, and then tops up. *)
Definition printed_cascade goes_on Q p b : list tour :=
  Z.iter p (fun done =>
    match find (fun x => 0 <? unmet done x) (leaves_of b) with
    | Some x =>
        let start := (x, unmet done x) in
        done ++ [Tour 1 (start :: printed_top_up goes_on (Tour 1 [start] :: done) (Q - snd start)
                                                 (tl (leaves_of b)))]
    | None => done
    end) [].
