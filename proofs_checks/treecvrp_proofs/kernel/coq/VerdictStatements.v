(** * What is proved beyond the paper

    Of the code that gives verdicts: the checker of solutions, and a lower bound above LB. The words
    and the rules are those of Statements.v. *)

From TreeCVRP Require Import Python.Scaling Bounds.HeavyBound.
From TreeCVRP Require Import Definitions.
Import Calls.

(** ** The checker {checker} *)

(** Of routes whose counts, vertices and amounts are any integers, or whose vertices are unknown
    names, in lists or tuples, the checker accepts exactly the feasible ones.
    Unconditional: its hypothesis only fixes the types in the checker's input. *)
Theorem checker_accepts_the_feasible ids length_places demand_places I outer inner claims :
  let input := of_instance ids length_places demand_places I in
  valid I -> are_readable claims ->
  exists verdict,
    returns (call py_judge input (VSeq outer (map (of_claim inner) claims))) verdict /\
    decides (call py_is_feasible verdict)
            (exists routes, claims = map as_claim routes /\ feasible I routes).
Proof. intros input I_valid. now apply checker_accepts_exactly_the_feasible. Qed.

(** Of the same routes, the verdict lists every fault and no other, each with its kind, its tour,
    its vertex and its amounts.
    Unconditional: its hypothesis only fixes the types in the checker's input. *)
Theorem checker_names_each_fault ids length_places demand_places I outer inner claims :
  let input := of_instance ids length_places demand_places I in
  valid I -> are_readable claims ->
  exists verdict,
    returns (call py_judge input (VSeq outer (map (of_claim inner) claims))) verdict /\
    attr_faults verdict = Some (VTuple (faults I claims)).
Proof. eexists. split; [now apply judge_returns | reflexivity]. Qed.

(** Of routes on the instance's vertices, feasible or not, the verdict has the true cost and LB,
    and its two tests decide feasibility and 3 cost <= 4 LB.
    Unconditional: its hypothesis only keeps the input to vertices, without which it has no cost. *)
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

(** LB also bounds the solutions whose amounts are fractions, with any common denominator k. *)
Theorem lower_bound_holds_for_fractions k I routes :
  0 < k -> valid I -> feasible (finer k I) routes -> lower_bound I <= cost I routes.
Proof. apply lower_bound_le_finer_cost. Qed.

(** Given routes whose fractional amounts are scaled to integers, as check scales them, the checker
    decides whether they are feasible, and reports the cost and LB of the unscaled instance.
    Unconditional: its hypothesis only fixes the types in the checker's input. *)
Theorem checker_judges_fractions ids length_places demand_places k I outer inner claims :
  let input := of_instance ids length_places demand_places (finer k I) in
  0 < k -> valid I -> are_readable claims ->
  exists verdict,
    returns (call py_judge input (VSeq outer (map (of_claim inner) claims))) verdict /\
    attr_cost verdict = Some (VInt (cost I (map (known_route I) claims))) /\
    attr_lower_bound verdict = Some (VInt (lower_bound I)) /\
    decides (call py_is_feasible verdict)
            (exists routes, claims = map as_claim routes /\ feasible (finer k I) routes).
Proof. intros input. apply finer_is_judged. Qed.

(** A certificate's closing line is confirmed exactly if the routes that replay hands in are
    feasible and cost at most its total, its bound is LB, and the total is within 4/3 of that.
    Unconditional: its hypothesis only fixes the types in the checker's input. *)
Theorem closing_line_is_confirmed ids length_places demand_places k I outer inner claims
    (total least : Z) :
  let input := of_instance ids length_places demand_places (finer k I) in
  0 < k -> valid I -> are_readable claims ->
  exists verdict,
    returns (call py_judge input (VSeq outer (map (of_claim inner) claims))) verdict /\
    decides (call py_confirms verdict total least)
            (exists routes, claims = map as_claim routes /\ feasible (finer k I) routes /\
               cost I routes <= total /\ least = lower_bound I /\ 3 * total <= 4 * least).
Proof. intros input. apply finer_is_confirmed. Qed.

(** ** A bound from heavy vehicles {heavy-vehicles} *)

(** Whatever integer prices it is given, one for each vertex, heavy_bound returns a number, and no
    feasible solution costs less.
    Unconditional: its hypothesis only fixes the length of the input. *)
Theorem heavy_bound_is_a_lower_bound ids length_places demand_places I kind prices :
  let input := of_instance ids length_places demand_places I in
  valid I -> length prices = size I ->
  exists least : Z,
    returns (call py_heavy_bound input (VSeq kind (map VInt prices))) (VInt least) /\
    forall routes, feasible I routes -> least <= cost I routes.
Proof. intros input I_valid. now apply heavy_bound_le_cost. Qed.

(** The bound can exceed LB. On the tight instance with n = 10, where LB is 64, a price of 1 at the
    hub gives the optimum, 84.
    Unconditional: it is about one instance. *)
Theorem heavy_bound_can_exceed_lower_bound :
  let input := of_instance (repeat VNone 23) 0 0 (tight 10) in
  returns (call py_heavy_bound input (VList (map VInt (0 :: 1 :: repeat 0 21)))) (VInt 84).
Proof. now exists O. Qed.
