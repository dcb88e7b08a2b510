(** * Theorems that are true and say nothing

    Each goes through the same checks as those of Statements.v. Coq proves it, and then proves that
    its goals are false. So it can have no witness, and could never be reported as proved. *)

From TreeCVRP Require Import Paper.Idle.
From TreeCVRP Require Import Definitions.

(** ** Canaries {canaries} *)

(** A theorem whose hypothesis is impossible. *)
Theorem impossible_hypothesis Q d : 0 < Q -> 1 = 0 -> traffic Q d = 0.
Proof. discriminate. Qed.

(** Lemma 6, worded so that a vehicle that makes no stop is a nonempty tour set. Its conclusion
    holds of every tree. *)
Theorem idle_vehicle_is_a_tour_set Q T :
  0 < Q -> well_formed T -> simplified Q T ->
  (forall b, In b T -> settled Q 0 b) \/
  exists a before set T', replaces before (map Tip (left_over set)) a T T' /\
    tours set <> [] /\ approximate_anywhere 4 3 Q a before set.
Proof. auto using some_vehicle_can_idle. Qed.
