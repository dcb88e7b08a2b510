(** The goals of the theorems about the solver, the checker and the bound, on the tight instance
    with n = 1: three leaves that want 7 each, with Q = 12. *)

From Coq Require Import String.
From TreeCVRP Require Import Paper.Examples Instances.Tight Python.Computing Stated.

Notation ids := (repeat VNone 5).
Notation round_trips := [(1, [(2%nat, 7)]); (1, [(3%nat, 7)]); (1, [(4%nat, 7)])].
#[local] Hint Resolve tight_valid : core.

(** Counted in halves: two vehicles each bring 3.5 to the middle leaf. *)
Notation in_halves := [(1, [(2%nat, 14); (3%nat, 7)]); (1, [(3%nat, 7); (4%nat, 14)])].

Lemma in_halves_feasible : feasible (finer 2 (tight 1)) in_halves.
Proof.
  split.
  - intros ? ? [[= <- <-]|[[= <- <-]|[]]]; (splits; [easy..|]).
    all: intros ? ? [[= <- <-]|[[= <- <-]|[]]]; cbn; lia.
  - intros v in_tree. do 5 (destruct v as [|v]; [reflexivity|]). cbn in in_tree. lia.
Qed.

(** One wrong version lets in a capacity of 0. The other adds a needless trip to a leaf, which is
    feasible but too dear. *)
Example solver_is_within_four_thirds_witness : solver_is_within_four_thirds_goals.
Proof.
  pose (needless x := match x with VList routes => VList (of_route (1, [(2%nat, 0)]) :: routes)
                                 | _ => x end).
  red; splits.
  - exists ids, VNone, VNone, (tight 1), VNone, VNone. splits; auto. by_computing.
  - wrong_version opposite.
    destruct (wrong [VNone] VNone VNone (Instance [-1] [0] [1] 0) VNone VNone)
      as (? & ? & returned & _); [by_computing | now compute_return returned].
  - wrong_version (at_item 0 needless).
    destruct (wrong ids VNone VNone (tight 1) VNone VNone)
      as (routes & ? & returned & _ & ratio & _); [by_computing|].
    compute_return returned. injection returned as same _.
    apply (f_equal (map to_route)) in same. rewrite to_routes in same. now subst routes.
Qed.

(** A checker that reports no fault accepts a solution with no routes. *)
Example checker_accepts_the_feasible_witness : checker_accepts_the_feasible_goals.
Proof.
  assert (~ exists routes, [] = map as_claim routes /\ feasible (tight 1) routes) as infeasible.
  { intros ([] & [=] & _ & met). discriminate (met 2%nat). cbn. lia. }
  red; splits.
  - exists ids, VNone, VNone, (tight 1), KList, KTuple, [(1, [(VInt 2, 7)])]. splits; auto.
    intros ? ? ? ? [[= <- <-]|[]] [[= <- <-]|[]]. left. eauto.
  - wrong_version (at_item 2 (fun _ => VTuple [])).
    destruct (wrong ids VNone VNone (tight 1) KList KList [])
      as (? & returned & ? & answered & decided); [auto | easy|].
    compute_return returned. injection returned as <-. compute_return answered.
    injection answered as <-. now apply infeasible, decided.
  - wrong_version opposite.
    destruct (wrong ids VNone VNone (tight 1) KList KList [])
      as (? & returned & ? & answered & decided); [auto | easy|].
    compute_return returned. injection returned as <-. compute_return answered.
    injection answered as <-. now apply infeasible, decided.
Qed.

(** A checker that takes unmet demand for excess. *)
Example checker_names_each_fault_witness : checker_names_each_fault_goals.
Proof.
  split; [exists ids, VNone, VNone, (tight 1), KList, KTuple, []; now splits; auto|].
  wrong_version (at_item 2 (at_item 0 (at_item 0 (fun _ => VStr "demand-exceeded")))).
  destruct (wrong ids VNone VNone (tight 1) KList KList []) as (? & returned & listed);
    [auto | easy|].
  compute_return returned. now injection returned as <-.
Qed.

Example checker_measures_exactly_witness : checker_measures_exactly_goals.
Proof.
  assert (feasible (tight 1) round_trips) as fine by exact (round_trips_feasible 1).
  assert (forall count stops v amount,
            In (count, stops) round_trips -> In (v, amount) stops -> (v < size (tight 1))%nat)
    by (intros ? ? ? ? (_ & _ & each)%fine; apply each).
  red; splits; [exists ids, VNone, VNone, (tight 1), KList, round_trips; now splits; auto |
           wrong_version (at_item 0 one_more) | wrong_version opposite..].
  all: destruct (wrong ids VNone VNone (tight 1) KList round_trips) as (? & returned & facts); auto.
  all: compute_return returned; injection returned as <-; clear wrong.
  - now destruct facts.
  - revert fine. compute_answer facts. intuition discriminate.
  - compute_answer facts. is_wrong.
Qed.

(** With no routes the cost is below LB. *)
Example lower_bound_holds_for_fractions_witness : lower_bound_holds_for_fractions_goals.
Proof.
  split; exists 2, (tight 1); [exists in_halves | exists []]; splits; auto; try easy.
  apply in_halves_feasible.
Qed.

(** Wrong versions overstate the cost, or accept a solution with no routes. *)
Example checker_judges_fractions_witness : checker_judges_fractions_goals.
Proof.
  red; splits; [exists ids, VNone, VNone, 2, (tight 1), KList, KList, []; now splits; auto |
                wrong_version (at_item 0 one_more) | wrong_version opposite].
  all: destruct (wrong ids VNone VNone 2 (tight 1) KList KList [])
         as (? & returned & costs & _ & ? & answered & decided); [easy | auto | easy|].
  all: compute_return returned; injection returned as <-.
  - discriminate costs.
  - compute_return answered. injection answered as <-.
    destruct (proj1 decided eq_refl) as ([] & [=] & _ & met). discriminate (met 2%nat). cbn. lia.
Qed.

(** Wrong versions confirm a run with no routes. *)
Example closing_line_is_confirmed_witness : closing_line_is_confirmed_goals.
Proof.
  red; splits; [exists ids, VNone, VNone, 2, (tight 1), KList, KList, [], 12, 10; now splits; auto |
                wrong_version (at_item 2 (fun _ => VTuple [])) | wrong_version opposite].
  all: destruct (wrong ids VNone VNone 2 (tight 1) KList KList [] 12 10)
         as (? & returned & ? & answered & decided); [easy | auto | easy|].
  all: compute_return returned; injection returned as <-.
  all: compute_return answered; injection answered as <-.
  all: destruct (proj1 decided eq_refl) as ([] & [=] & (_ & met) & _).
  all: discriminate (met 2%nat); cbn; lia.
Qed.

(** One more than the bound exceeds the optimum, 12. *)
Example heavy_bound_is_a_lower_bound_witness : heavy_bound_is_a_lower_bound_goals.
Proof.
  split; [exists ids, VNone, VNone, (tight 1), KList, [0; 1; 0; 0; 0]; now splits; auto|].
  wrong_version one_more.
  destruct (wrong ids VNone VNone (tight 1) KList [0; 1; 0; 0; 0])
    as (least & returned & bounds); auto.
  compute_return returned. injection returned as <-. now apply (bounds _ (round_trips_feasible 1)).
Qed.

Example heavy_bound_can_exceed_lower_bound_witness : heavy_bound_can_exceed_lower_bound_goals.
Proof. split; [easy|]. wrong_version one_more. now compute_return wrong. Qed.
