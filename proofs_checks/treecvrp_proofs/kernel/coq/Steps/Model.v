(** The tour sets of [treecvrp.steps] as typed functions. The operations are in Definitions.v.

    The mathematics is done on these. They are not trusted: the files in Python/ prove that the
    translated code returns the same values. *)

From TreeCVRP Require Export Basics.Traffic.

(** Induction over a branch, with the hypothesis for each child. *)
Fixpoint node_induction (P : node -> Prop) (tip : forall x, P (Tip x))
    (branch : forall name length children, Forall P children -> P (Branch name length children))
    (b : node) : P b :=
  match b with
  | Tip x => tip x
  | Branch name length children =>
      branch name length children
        (list_ind (Forall P) (Forall_nil P)
           (fun child _ others => Forall_cons child (node_induction P tip branch child) others)
           children)
  end.

(** ** Tour sets on leaves. [a] is the distance from the depot to their parent. *)

Definition reduce amount x :=
  Leaf (leaf_name x) (leaf_length x) (leaf_demand x - amount) (leaf_clients x).

Definition full_loads Q d := traffic Q (d + 1) - 1.

Definition peel Q a x :=
  let loads := full_loads Q (leaf_demand x) in
  TourSet [Tour loads [(x, Q)]] (2 * loads * (a + leaf_length x))
          (if 0 <? leaf_demand x - loads * Q then [reduce (loads * Q) x] else []).

(** Also three near leaves, the top of a short chain, and a 1-branch at the root. *)
Definition one_tour_each a leaves :=
  TourSet (map (fun x => Tour 1 [(x, leaf_demand x)]) leaves)
          (sum (fun x => 2 * (a + leaf_length x)) leaves) [].

(** By rising length; equal lengths keep their order. *)
Definition sort_three x y z :=
  let '(low, high) := if leaf_length y <? leaf_length x then (y, x) else (x, y) in
  if leaf_length z <? leaf_length low then (z, low, high)
  else if leaf_length z <? leaf_length high then (low, z, high)
  else (low, high, z).

Definition three_leaves_far Q a x y z :=
  let '(v1, v2, v3) := sort_three x y z in
  let room := Q - leaf_demand v3 in
  TourSet [Tour 1 [(v3, leaf_demand v3); (v1, room)]]
          (2 * (a + leaf_length v1 + leaf_length v3)) [reduce room v1; v2].

(** ** Chains *)

Record level := Level { inner : node; first_leaf : leaf; second_leaf : leaf }.

Definition outranks b other :=
  match other with Tip x => is_branch b || (leaf_length x <? stem b) | Branch _ _ _ => false end.

Definition rank x y z :=
  let '(x, y) := if outranks y x then (y, x) else (x, y) in
  if outranks z y then if outranks z x then (z, x, y) else (x, z, y) else (x, y, z).

Definition label (siblings : forest) : option level :=
  match siblings with
  | [x; y; z] => match rank x y z with (x, Tip y, Tip z) => Some (Level x y z) | _ => None end
  | _ => None
  end.

(** From the top down, each with its depth. Only a level's inner child contributes more. *)
Fixpoint levels a b : list (level * Z) :=
  match b with
  | Tip _ => []
  | Branch _ length children =>
      match label children with
      | Some top => (top, a + length) :: flat_map (levels (a + length)) children
      | None => []
      end
  end.

(** A cascade part of the way up: the vehicles sent home, the newest one's stops, all the cost. *)
Record climb := Climb { sent_home : list tour; newest : list (leaf * Z); climb_cost : Z }.

Definition start_climb a x := Climb [] [(x, leaf_demand x)] (2 * (a + leaf_length x)).

Definition climb_level Q a first second (c : climb) :=
  let room := Q - sum snd (newest c) in
  Climb (sent_home c ++ [Tour 1 (newest c ++ [(second, room)])])
        [(first, leaf_demand first); (second, leaf_demand second - room)]
        (climb_cost c + 2 * (a + leaf_length first + 2 * leaf_length second)).

Fixpoint climb_levels Q (falling : list (level * Z)) : climb :=
  match falling with
  | [] => Climb [] [] 0
  | (Level inner first second, a) :: lower =>
      climb_level Q a first second
        match inner with Tip x => start_climb a x | Branch _ _ _ => climb_levels Q lower end
  end.

(** The climb through a whole branch; a leaf is where it starts. *)
Definition climb_through Q a b :=
  match b with Tip x => start_climb a x | Branch _ _ _ => climb_levels Q (levels a b) end.

(** At depth 0, this is also the root chain's tour set. *)
Definition cascade Q a b :=
  let c := climb_through Q a b in TourSet (sent_home c ++ [Tour 1 (newest c)]) (climb_cost c) [].

Definition sibling_chains Q a b b' :=
  TourSet (tours (cascade Q a b) ++ tours (cascade Q a b'))
          (stated_cost (cascade Q a b) + stated_cost (cascade Q a b')) [].
