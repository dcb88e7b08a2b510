(** * The same things as Python values

    [py_f fuel x] is the translation of the Python function f, and [Some v] means that f(x) returns
    v. Fuel bounds the turns of its while loops; [returns] is for all that is enough.

    [py_f] is the body of f, with the functions that are its defaults, and without its contracts.
    [py_f_preconditions] says whether each [@require] of the step f holds. [py_Run_f] is the call of
    that step through a run: it evaluates the preconditions first, even if contracts are off, and
    has no result if one fails. Postconditions are not translated. With contracts on, a call through
    a run returns the same value or stops at a postcondition that fails. *)

From Coq Require Import String.
From TreeCVRP Require Export Generated.Classes Definitions.

Definition returns {A} (call : nat -> option A) (result : A) : Prop :=
  exists enough, forall fuel, (enough <= fuel)%nat -> call fuel = Some result.

(** The call returns True if the fact holds, and False if it does not. *)
Definition decides call (fact : Prop) : Prop :=
  exists answer, returns call (VBool answer) /\ (answer = true <-> fact).

(** The encodings give fields by position, so the Python's classes must have them in this order. *)
Example fields_are_in_order :
  [fields_Instance; fields_Leaf; fields_Branch; fields_Level; fields_Tour; fields_TourSet;
   fields_Fault] =
  ["ids parent length demand capacity length_places demand_places"; "name length demand clients";
   "name length demand below children"; "inner first second"; "vehicles stops"; "tours cost left";
   "kind tour vertex found wanted"]%string := eq_refl.

Definition of_vertex v := VInt (Z.of_nat v).

(** The ids and the two decimal scales may be anything. *)
Definition of_instance ids length_places demand_places I :=
  VObject c_Instance [VTuple ids; VTuple (map VInt (parents I)); VTuple (map VInt (lengths I));
                      VTuple (map VInt (demands I)); VInt (capacity I);
                      length_places; demand_places].

Definition of_delivery (d : nat * Z) := VTuple [of_vertex (fst d); VInt (snd d)].
Definition of_route (r : route) := VTuple [VInt (fst r); VTuple (map of_delivery (snd r))].

Fixpoint of_leaf x :=
  VNamed c_Leaf [VInt (leaf_name x); VInt (leaf_length x); VInt (leaf_demand x);
                 match leaf_clients x with
                 | inl v => of_vertex v
                 | inr parts => VTuple (map of_leaf parts)
                 end].

(** A Python branch caches its demand, and the LB of its children. *)
Fixpoint of_node Q b :=
  match b with
  | Tip x => of_leaf x
  | Branch name length children =>
      VNamed c_Branch [VInt name; VInt length; VInt (sum demand_of children);
                       VInt (sum (bound Q) children); VTuple (map (of_node Q) children)]
  end.
Definition of_forest Q (T : forest) := VTuple (map (of_node Q) T).

Definition of_top Q inner y z := VNamed c_Level [of_node Q inner; of_leaf y; of_leaf z].

Definition of_stop (s : leaf * Z) := VTuple [of_leaf (fst s); VInt (snd s)].
Definition of_tour t := VNamed c_Tour [VInt (vehicles t); VTuple (map of_stop (stops t))].
Definition of_tour_set set :=
  VNamed c_TourSet [VTuple (map of_tour (tours set)); VInt (stated_cost set);
                    VTuple (map of_leaf (left_over set))].

(** Routes as the checker gets them: a vertex is any integer, or a name that the instance lacks. *)
Definition claim : Type := Z * list (val * Z).
Definition is_number_or_name x : Prop := (exists n, x = VInt n) \/ exists name, x = VStr name.
Definition as_claim (r : route) : claim :=
  (fst r, map (fun '(v, amount) => (of_vertex v, amount)) (snd r)).
Definition are_readable (claims : list claim) : Prop :=
  forall count stops x amount,
    In (count, stops) claims -> In (x, amount) stops -> is_number_or_name x.
Definition of_claimed_stop (stop : val * Z) := VTuple [fst stop; VInt (snd stop)].
Definition of_claim kind (c : claim) :=
  VTuple [VInt (fst c); VSeq kind (map of_claimed_stop (snd c))].

(** The vertex that a value stands for, if any, and a claim less its stops at unknown vertices. *)
Definition vertex_of I x : option nat :=
  match x with
  | VInt n => if (0 <=? n) && (n <? Z.of_nat (size I)) then Some (Z.to_nat n) else None
  | _ => None
  end.
Definition known_deliveries I (stops : list (val * Z)) : list (nat * Z) :=
  flat_map (fun '(x, amount) => match vertex_of I x with Some v => [(v, amount)] | _ => [] end)
           stops.
Definition known_route I (c : claim) : route := (fst c, known_deliveries I (snd c)).

(** A fault is its kind, the tour's number, the vertex, what was found, and what was wanted. *)
Definition fault_if (breach : bool) kind tour vertex found wanted : list val :=
  if breach then [VNamed c_Fault [VStr kind; tour; vertex; found; wanted]] else [].

Definition stop_faults I tour '(x, amount) :=
  fault_if (amount <? 0) "negative-amount" tour x (VInt amount) VNone ++
  fault_if (if vertex_of I x then false else true) "unknown-vertex" tour x VNone VNone.

Definition claim_faults I tour '(count, stops) :=
  let load := sum (fun stop => Z.max 0 (snd stop)) stops in
  fault_if (count <? 1) "bad-count" tour VNone (VInt count) VNone ++
  flat_map (stop_faults I tour) stops ++
  fault_if (capacity I <? load) "overload" tour VNone (VInt load) (VInt (capacity I)).

Definition demand_faults I tour v got :=
  let fault breach kind := fault_if breach kind tour (of_vertex v) (VInt got) (VInt (demand I v)) in
  fault (got <? demand I v) "demand-unmet"%string ++
  fault (demand I v <? got) "demand-exceeded"%string.

(** Tours count from 1. A wrong delivery is put down to the last tour that stops at its vertex. *)
Fixpoint numbered (first : Z) (claims : list claim) : list (val * claim) :=
  match claims with [] => [] | c :: rest => (VInt first, c) :: numbered (first + 1) rest end.
Definition stops_at I v (stops : list (val * Z)) :=
  existsb (fun delivery => (v =? fst delivery)%nat) (known_deliveries I stops).
Definition last_tour I v (tours : list (val * claim)) : val -> val :=
  fold_left (fun last '(tour, c) => if stops_at I v (snd c) then tour else last) tours.

Definition faults I claims : list val :=
  let tours := numbered 1 claims in
  flat_map (fun '(tour, c) => claim_faults I tour c) tours ++
  flat_map (fun v => demand_faults I (last_tour I v tours VNone) v
                                   (received (map (known_route I) claims) v)) (vertices I).

(** [call py_f x y] is the Python call f(x, y). Integers, leaves and tour sets encode themselves. *)
Module Calls.
  Notation "'call' f x" := (fun fuel => f fuel x) (at level 10, f, x at level 0, only parsing).
  Notation "'call' f x y" := (fun fuel => f fuel x y)
    (at level 10, f, x, y at level 0, only parsing).
  Notation "'call' f x y z" := (fun fuel => f fuel x y z)
    (at level 10, f, x, y, z at level 0, only parsing).
  Notation "'call' f x y z w" := (fun fuel => f fuel x y z w)
    (at level 10, f, x, y, z, w at level 0, only parsing).
  Notation "'call' f x y z w u" := (fun fuel => f fuel x y z w u)
    (at level 10, f, x, y, z, w, u at level 0, only parsing).
  Coercion VInt : Z >-> val.
  Coercion of_leaf : leaf >-> val.
  Coercion of_tour_set : tour_set >-> val.
End Calls.
