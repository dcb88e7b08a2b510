(** The translated steps at work on a hub with two clients. *)

From TreeCVRP Require Export Python.AnyOrder Paper.Examples.
Import Calls.

Lemma below_hub before after others :
  replaces before after 5 [Branch 1 5 (before ++ others)] [Branch 1 5 (after ++ others)].
Proof. apply (replaces_within _ _ 0 1 5 _ _ [] []), first_replaced. Qed.

Lemma peeling_the_hub :
  enabled_step 10 hub_tree 12 [Branch 1 5 [Tip (client 2 1 3); Tip (client 3 2 4)]].
Proof.
  eexists 5, [_], [_]. split; [apply (below_hub [_] [_] [_]) | right].
  exists (peel 10 5 (client 2 1 13)). splits; try reflexivity.
  left. eexists. split; [now apply by_peel | now apply peel_returns].
Qed.

(** Peel a full load, unite the two leaves, splice the hub, and serve what is left. *)
Lemma four_enabled_steps : sequence (enabled_step 10) hub_tree 28 [].
Proof.
  set (rest := client 2 1 3). set (other := client 3 2 4).
  apply (first_step _ _ 12 [Branch 1 5 [Tip rest; Tip other]] 16).
  { exact peeling_the_hub. }
  apply (first_step _ _ 0 [Branch 1 5 [Tip (unite rest other)]] 16).
  { eexists 5, [_; _], [_]. split; [apply (below_hub [_; _] [_] []) | left].
    split; [now apply by_unite | reflexivity]. }
  apply (first_step _ _ 0 [lengthen 5 (Tip (unite rest other))] 16).
  { eexists 0, [_], [_]. split; [apply (first_replaced [_] [_] []) | left].
    split; [now apply (by_splice _ _ (Branch 1 5 _)) | reflexivity]. }
  apply (first_step _ _ 16 [] 0); [|constructor].
  eexists 0, [_], []. split; [apply (first_replaced [_] [] []) | right].
  exists (one_tour_each 0 [lengthen_leaf 5 (unite rest other)]). splits; try reflexivity.
  left. eexists. split; [now apply by_root_branch | apply root_branch_returns].
Qed.

Lemma four_allowed_steps : sequence (safe_or_approximate 10) hub_tree 28 [].
Proof.
  assert (formed : well_formed hub_tree) by check. revert formed.
  induction four_enabled_steps as [|T cost T' ? ? step _ IH]; intros formed; [constructor|].
  apply enabled_step_is_allowed in step; [|easy..]. apply first_step with T'; [assumption|].
  apply IH. now destruct step as [((? & _) & _)|(? & (? & _) & _)].
Qed.

Lemma one_of_two_loads_pays :
  pays_locally 10 5 [Tip (client 1 3 25)]
               (TourSet [Tour 1 [(client 1 3 25, 10)]] 16 [client 1 3 15]).
Proof.
  split; [split|easy].
  - check_well_formed.
  - intros x [<-|[]]. exists (client 1 3 25). cbn. auto.
  - split; [intros t [<-|[]]; now repeat constructor|].
    intros name. unfold demand_at, delivered. cbn - [Z.eqb]. now compare_cases.
  - now intros t [<-|[]].
  - reflexivity.
Qed.
