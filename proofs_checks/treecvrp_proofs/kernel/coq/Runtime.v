(** * The meaning of the translated Python (trusted)

    Generated.v is written in these primitives. [Some v] says that CPython returns v. [None] says
    nothing: an exception, fuel gone, or a case that is not modelled. See docs/translator.md. *)

From Coq Require Export ZArith List Bool.
From Coq Require String.
Export ListNotations.
#[global] Open Scope Z_scope.

(** Classes are numbered by Generated.v. *)
Inductive sequence_kind := KList | KTuple | KNamed (class : nat).

(** Each constructor stands for objects of exactly that type: no bool is a [VInt]. *)
Inductive val :=
| VInt (number : Z)
| VBool (truth : bool)
| VNone
| VStr (text : String.string)
| VSeq (kind : sequence_kind) (items : list val)
| VDict (entries : list (Z * val))  (* the first entry with a key hides the later ones *)
| VObject (class : nat) (fields : list val)
| VCallback.  (* a function that returns, and changes nothing that the caller can see *)

Notation VList := (VSeq KList).
Notation VTuple := (VSeq KTuple).
Notation VNamed class := (VSeq (KNamed class)).

(** A [Run] is its capacity, the next name in [names], [tour_sets], and its calls: the sum of
    [counts], less the calls of a step as part of another. Its class is number 0. *)
Notation VRun capacity name tour_sets calls :=
  (VObject O [capacity; VInt name; VList tour_sets; VInt calls]).

Module Py.

(** ** Control *)

Definition bind {A B} (first : option A) (rest : A -> option B) : option B :=
  match first with Some result => rest result | None => None end.

Module Import Notations.
  Notation "x <- first ;; rest" := (bind first (fun x => rest))
    (at level 61, first at next level, right associativity).
  Notation "' p <- first ;; rest" := (bind first (fun p => rest))
    (at level 61, p pattern, first at next level, right associativity).
End Notations.

(** How a turn of a loop ends. S holds the variables that the loop changes. *)
Inductive turn (S R : Type) := Next (state : S) | Break (state : S) | Return (result : R).
Arguments Next {S R}.
Arguments Break {S R}.
Arguments Return {S R}.

(** A loop gives [inl] of its variables, or [inr] of what the function returns from within it. *)
Fixpoint for_loop {S R} (body : val -> S -> option (turn S R)) items state : option (S + R) :=
  match items with
  | [] => Some (inl state)
  | item :: rest =>
      outcome <- body item state ;;
      match outcome with
      | Next state => for_loop body rest state
      | Break state => Some (inl state)
      | Return result => Some (inr result)
      end
  end.

(** The body tests the condition itself, so the last, failing test takes a unit of fuel too. *)
Fixpoint while_loop {S R} (body : S -> option (turn S R)) fuel state : option (S + R) :=
  match fuel with
  | O => None
  | Datatypes.S fuel =>
      outcome <- body state ;;
      match outcome with
      | Next state => while_loop body fuel state
      | Break state => Some (inl state)
      | Return result => Some (inr result)
      end
  end.

(** ** Integers. Coq's [/] and [mod] round down, as Python's [//] and [%] do. *)

Definition on_ints {A} (operation : Z -> Z -> A) a b : option A :=
  match a, b with VInt x, VInt y => Some (operation x y) | _, _ => None end.

(** Not on lists, where [+=] would change the left operand in place. *)
Definition add a b :=
  match a, b with
  | VInt x, VInt y => Some (VInt (x + y))
  | VSeq (KTuple | KNamed _) front, VSeq (KTuple | KNamed _) back => Some (VTuple (front ++ back))
  | _, _ => None
  end.
Definition sub := on_ints (fun x y => VInt (x - y)).
Definition mul := on_ints (fun x y => VInt (x * y)).
Definition floordiv a b :=
  match b with VInt 0 => None | _ => on_ints (fun x y => VInt (x / y)) a b end.
Definition modulo a b :=
  match b with VInt 0 => None | _ => on_ints (fun x y => VInt (x mod y)) a b end.
Definition neg a := match a with VInt x => Some (VInt (- x)) | _ => None end.
Definition min := on_ints (fun x y => VInt (Z.min x y)).
Definition max := on_ints (fun x y => VInt (Z.max x y)).

(** ** Tests *)

Definition lt := on_ints Z.ltb.
Definition le := on_ints Z.leb.
Definition gt := on_ints (fun x y => y <? x).
Definition ge := on_ints (fun x y => y <=? x).
Definition eq := on_ints Z.eqb.
Definition ne := on_ints (fun x y => negb (x =? y)).

Definition truth a :=
  match a with
  | VBool b => Some b
  | VInt x => Some (negb (x =? 0))
  | VNone | VSeq _ [] => Some false
  | VSeq _ (_ :: _) => Some true
  | _ => None
  end.

Definition is_none a := match a with VNone => true | _ => false end.
Definition is_int a := match a with VInt _ => true | _ => false end.  (* type(a) is int *)
Definition is_str a := match a with VStr _ => true | _ => false end.
Definition is_tuple a := match a with VSeq (KTuple | KNamed _) _ => true | _ => false end.
Definition has_class class a :=
  match a with VNamed own _ | VObject own _ => Nat.eqb class own | _ => false end.

(** ** Sequences, and dicts with integer keys *)

Definition items a := match a with VSeq _ items => Some items | _ => None end.
Definition len a := all <- items a ;; Some (VInt (Z.of_nat (length all))).

Definition unpack2 a := match a with VSeq _ [x; y] => Some (x, y) | _ => None end.
Definition unpack3 a := match a with VSeq _ [x; y; z] => Some (x, y, z) | _ => None end.
Definition unpack4 a := match a with VSeq _ [w; x; y; z] => Some (w, x, y, z) | _ => None end.

Fixpoint lookup (key : Z) (entries : list (Z * val)) : option val :=
  match entries with
  | [] => None
  | (own, item) :: rest => if own =? key then Some item else lookup key rest
  end.

Definition contains key a :=
  match a, key with
  | VDict entries, VInt k => Some (if lookup k entries then true else false)
  | _, _ => None
  end.

Definition index a key :=
  match a, key with
  | VSeq _ items, VInt i =>
      if i <? 0 then nth_error (rev items) (Z.to_nat (- i - 1)) else nth_error items (Z.to_nat i)
  | VDict entries, VInt k => lookup k entries
  | _, _ => None
  end.

(** Slices and stores do not model negative positions. *)
Definition position a :=
  match a with VInt i => if i <? 0 then None else Some (Z.to_nat i) | _ => None end.

Definition slice (cut : list val -> list val) a :=
  match a with
  | VList items => Some (VList (cut items))
  | VSeq _ items => Some (VTuple (cut items))
  | _ => None
  end.
Definition slice_to a stop := n <- position stop ;; slice (firstn n) a.
Definition slice_from a start := n <- position start ;; slice (skipn n) a.
Definition slice_backwards := slice (@rev val).

(** [[item] * times]. CPython raises for some negative counts, so none is modelled. *)
Definition list_of item times := n <- position times ;; Some (VList (repeat item n)).

(** ** Changes in place. Each gives the new value of the one variable that holds the object. *)

Fixpoint set_nth (items : list val) n item : option (list val) :=
  match items, n with
  | [], _ => None
  | _ :: rest, O => Some (item :: rest)
  | first :: rest, S n => rest <- set_nth rest n item ;; Some (first :: rest)
  end.

Definition store a key item :=
  match a, key with
  | VList items, _ => n <- position key ;; items <- set_nth items n item ;; Some (VList items)
  | VDict entries, VInt k => Some (VDict ((k, item) :: entries))
  | _, _ => None
  end.

Definition extend a more :=
  match a with VList items => Some (VList (items ++ more)) | _ => None end.
Definition append a item := extend a [item].

Definition pop a :=
  match a with
  | VList items =>
      match rev items with last :: rest => Some (last, VList (rev rest)) | [] => None end
  | _ => None
  end.

(** ** Iterables, as the lists of all that they yield *)

Definition range_up := on_ints (fun start stop =>
  map (fun i => VInt (start + Z.of_nat i)) (seq 0 (Z.to_nat (stop - start)))).
Definition range_down := on_ints (fun start stop =>
  map (fun i => VInt (start - Z.of_nat i)) (seq 0 (Z.to_nat (start - stop)))).

Fixpoint enumerate (start : Z) (items : list val) : list val :=
  match items with
  | [] => []
  | item :: rest => VTuple [VInt start; item] :: enumerate (start + 1) rest
  end.

(** With [strict=True]. *)
Fixpoint zip (lefts rights : list val) : option (list val) :=
  match lefts, rights with
  | [], [] => Some []
  | x :: lefts, y :: rights => rest <- zip lefts rights ;; Some (VTuple [x; y] :: rest)
  | _, _ => None
  end.

Fixpoint map_each (image : val -> option val) items : option (list val) :=
  match items with
  | [] => Some []
  | item :: rest => first <- image item ;; rest <- map_each image rest ;; Some (first :: rest)
  end.

Fixpoint keep_if (test : val -> option bool) items : option (list val) :=
  match items with
  | [] => Some []
  | item :: rest =>
      kept <- test item ;; rest <- keep_if test rest ;; Some (if kept then item :: rest else rest)
  end.

Fixpoint all (test : val -> option bool) items : option bool :=
  match items with
  | [] => Some true
  | item :: rest => holds <- test item ;; if holds then all test rest else Some false
  end.

Fixpoint any (test : val -> option bool) items : option bool :=
  match items with
  | [] => Some false
  | item :: rest => holds <- test item ;; if holds then Some true else any test rest
  end.

Fixpoint sum_from (total : Z) items : option val :=
  match items with
  | [] => Some (VInt total)
  | VInt x :: rest => sum_from (total + x) rest
  | _ => None
  end.

(** A stable sort by integer keys: an item goes before the later ones with the same key. *)
Fixpoint insert (key : Z) (item : val) sorted : list (Z * val) :=
  match sorted with
  | [] => [(key, item)]
  | (own, first) :: rest =>
      if own <? key then (own, first) :: insert key item rest else (key, item) :: sorted
  end.

Fixpoint sort_keyed (key_of : val -> option val) items : option (list (Z * val)) :=
  match items with
  | [] => Some []
  | item :: rest =>
      key <- key_of item ;;
      match key with
      | VInt k => rest <- sort_keyed key_of rest ;; Some (insert k item rest)
      | _ => None
      end
  end.

Definition sorted key_of items := keyed <- sort_keyed key_of items ;; Some (VList (map snd keyed)).

(** ** Objects *)

(** The end of an [__init__], which hands over its fields as a tuple. *)
Definition new_object class fields := all <- items fields ;; Some (VObject class all).

Definition new_run capacity first_name :=
  match first_name with VInt name => Some (VRun capacity name [] 0) | _ => None end.

(** [next(run.names)] *)
Definition next_name run :=
  match run with
  | VRun capacity name tour_sets calls => Some (VInt name, VRun capacity (name + 1) tour_sets calls)
  | _ => None
  end.

(** What [Run._step] does once a step has returned: count the call, and collect a wanted result. *)
Definition after_step (wanted : bool) run result :=
  match run with
  | VRun capacity name tour_sets calls =>
      Some (VRun capacity name (if wanted then tour_sets ++ [result] else tour_sets) (calls + 1))
  | _ => None
  end.

(** A call of a callback, whose result is not used. *)
Definition notify callback (arguments : list val) :=
  match callback with VCallback => Some tt | _ => None end.

End Py.

Export Py.Notations.
