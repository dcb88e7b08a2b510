From TreeCVRP Require Export Definitions Generated.

(** ** The same things as Python values

    [py_f fuel x] is the translation of the Python function f, and [Some v] means that f(x) returns
    v. Fuel bounds the turns of its while loops; [returns] is for all that is enough. *)

Definition returns {A} (call : nat -> option A) (result : A) : Prop :=
  exists enough, forall fuel, (enough <= fuel)%nat -> call fuel = Some result.

Definition of_vertex v := VInt (Z.of_nat v).

(** The ids and the two decimal scales may be anything. *)
Definition of_instance ids length_places demand_places I :=
  VObject c_Instance [VTuple ids; VTuple (map VInt (parents I)); VTuple (map VInt (lengths I));
                      VTuple (map VInt (demands I)); VInt (capacity I); length_places; demand_places].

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

Definition of_stop (s : leaf * Z) := VTuple [of_leaf (fst s); VInt (snd s)].
Definition of_tour t := VNamed c_Tour [VInt (vehicles t); VTuple (map of_stop (stops t))].
Definition of_tour_set set :=
  VNamed c_TourSet [VTuple (map of_tour (tours set)); VInt (stated_cost set);
                    VTuple (map of_leaf (left_over set))].
