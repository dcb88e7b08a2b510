(** The goals of the theorems about the sweep's preconditions and its number of steps. *)

From TreeCVRP Require Import Instances.Tight Python.Computing PythonSteps Stated.
Import Calls.

Notation ids := (repeat VNone 5).
#[local] Hint Resolve tight_valid : core.

(** Two leaves that want 6 each may be united if Q is 12, but not if it is 11. *)
Example steps_are_checked_and_counted_witness : steps_are_checked_and_counted_goals.
Proof.
  pose (x := client 1 1 6). pose (y := client 2 1 6). split.
  - exists 12, 12, 3, [], 1. eexists _, _, (unite x y), (VRun (VInt 12) 3 [] 2).
    splits; try easy; [apply (run_unite _ _ x y) | by_computing].
  - exists 11, 11, 3, [], 1, (call py_Run_unite (VRun (VInt 11) 3 [] 1) x y 11),
      [call py_unite_preconditions x y 11], (unite x y), (VRun (VInt 11) 3 [] 2).
    splits; try easy. intros (_ & returned%Forall_inv & _). now compute_return returned.
Qed.

(** With one id too few, the depot's new leaf takes the name of vertex 1, and unite refuses them. *)
Example no_precondition_fails_witness : no_precondition_fails_goals.
Proof.
  split; [exists ids, VNone, VNone, (tight 1), VNone, VNone; splits; auto; by_computing|].
  exists [VNone], VNone, VNone, (Instance [-1; 0] [0; 1] [1; 1] 10), VNone, VNone.
  splits; [easy | split; try easy | intros (? & ? & ? & returned & _); now compute_return returned].
  - now intros [|[|[]]].
  - intros [|[|]]; cbn; lia.
  - intros [|]; cbn - [below]; easy || lia.
Qed.

(** One wrong version lets in a capacity of 0. The other has a count that never rises. *)
Example sweep_takes_few_steps_witness : sweep_takes_few_steps_goals.
Proof.
  pose (uncounted x := match x with VRun own name sets _ => VRun own name sets 0 | _ => x end).
  red; splits.
  - exists ids, VNone, VNone, (tight 1), VNone, VNone. splits; auto. by_computing.
  - wrong_version opposite.
    destruct (wrong [VNone] VNone VNone (Instance [-1] [0] [1] 0) VNone VNone)
      as (? & ? & ? & ? & returned & _); [by_computing | now compute_return returned].
  - wrong_version (at_item 1 uncounted).
    destruct (wrong ids VNone VNone (tight 1) VNone VNone)
      as (? & ? & ? & ? & returned & (rises & _) & _); [by_computing|].
    compute_return returned. injection returned as _ _ <- <-. now apply rises.
Qed.
