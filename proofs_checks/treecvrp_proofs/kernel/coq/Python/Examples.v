(** The translated code at work on small instances. *)

From TreeCVRP Require Export Python.AnyOrder Python.Solver.
From TreeCVRP Require Export Paper.Examples Instances.Tight.
Import Calls.

Lemma tight_is_accepted ids length_places demand_places n :
  length ids = size (tight n) ->
  returns (call py_is_valid (of_instance ids length_places demand_places (tight n))) (VBool true).
Proof. intros. apply is_valid_accepts. auto using tight_valid. Qed.

(** Peel a full load, unite the two leaves, splice the hub, and serve what is left. *)
Lemma four_enabled_steps :
  sequence (enabled_step 10) [Branch 1 5 [Tip (client 2 1 13); Tip (client 3 2 4)]] 28 [].
Proof.
  set (rest := client 2 1 3). set (other := client 3 2 4).
  assert (below_hub : forall before after others,
            replaces before after 5 [Branch 1 5 (before ++ others)] [Branch 1 5 (after ++ others)])
    by (intros; apply (replaces_within _ _ 0 1 5 _ _ [] []), first_replaced).
  apply (first_step _ _ 12 [Branch 1 5 [Tip rest; Tip other]] 16).
  { eexists 5, [_], [_]. split; [apply (below_hub [_] [_] [_]) | right].
    exists (peel 10 5 (client 2 1 13)). splits; try reflexivity.
    left. eexists. split; [now apply by_peel | now apply peel_returns]. }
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

Lemma hub_is_valid : valid (Instance [-1; 0; 1; 1] [0; 5; 1; 2] [0; 0; 13; 4] 10).
Proof.
  split; try easy.
  - now intros [|[|[|[|[]]]]].
  - intros [|[|[|[|]]]]; cbn; lia.
  - intros [|[|[|]]]; cbn - [below]; easy || lia.
Qed.

Lemma hub_working_tree :
  is_working_tree (Instance [-1; 0; 1; 1] [0; 5; 1; 2] [0; 0; 13; 4] 10)
                  [Branch 1 5 [Tip (client 2 1 13); Tip (client 3 2 4)]].
Proof. split; [repeat constructor; cbn; lia | now exists Z.of_nat]. Qed.

Lemma overload_is_infeasible :
  ~ feasible (tight 1) [(1, [(2%nat, 7); (3%nat, 6)]); (1, [(3%nat, 1); (4%nat, 7)])].
Proof. intros (allowed & _). now destruct (allowed _ _ (in_eq _ _)) as (_ & [] & _). Qed.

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
