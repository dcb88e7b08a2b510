(** The paper's loop at work on two small trees. *)

From TreeCVRP Require Export Python.PaperLoop Paper.Examples.

(** With Q = 10, this is a 4-chain. The 3-chain within it hangs at distance 1, and is short. *)
Definition lowest := Branch 5 3 [Tip (client 6 2 5); Tip (client 7 4 6); Tip (client 8 4 6)].
Definition middle := Branch 2 2 [lowest; Tip (client 3 9 6); Tip (client 4 3 5)].
Definition highest := Branch 1 1 [middle; Tip (client 9 2 6); Tip (client 10 1 5)].

Lemma highest_is_unsettled : ~ (forall b, In b [highest] -> settled 10 0 b).
Proof.
  intros each. apply (short_is_unsettled 10 0 highest); [easy | check_short | apply each, in_eq].
Qed.

(** Two vehicles serve the top of the short chain, for 36. *)
Definition shortened := [Branch 1 1 [Branch 2 2 [lowest]; Tip (client 9 2 6); Tip (client 10 1 5)]].

Lemma short_top_is_served : case_step 10 [highest] 36 shortened.
Proof.
  split; [check|]. set (y := client 3 9 6). set (z := client 4 3 5).
  exists middle, 1, [Tip y; Tip z], (one_tour_each 3 [y; z]). splits.
  - apply (further_down _ 0 highest _ (in_eq _ _)), at_the_root, in_eq.
  - check.
  - apply (top_of_short_chain _ _ _ 3 lowest); [reflexivity | check..].
  - eexists. split; [now apply (by_short_chain _ _ lowest) | apply short_chain_returns].
  - reflexivity.
  - apply (replaces_within _ _ 2 1 1 _ _ [] []), (replaces_within _ _ 0 2 2 _ _ [] [_; _]).
    apply (replaces_here _ _ [lowest]); [apply Permutation_cons_append | reflexivity].
Qed.

(** On this hub, the loop peels a load for 12, condenses, and serves the leaf for 16. *)
Definition peeled := Branch 1 5 [Tip (client 2 1 3); Tip (client 3 2 4)].
Definition condensed := [Tip (condense peeled)].

Lemma hub_is_peeled : simplifying_step 10 hub_tree 12 [peeled].
Proof.
  apply (descending _ _ _ _ _ _ _ _ [] []).
  apply (reducing _ _ _ [Tip (client 2 1 13)] _ [Tip (client 2 1 3)] [Tip (client 3 2 4)]);
    [reflexivity.. | now apply (peeling 10 5 2 1 13)].
Qed.

Lemma peeled_is_condensed : simplifying_step 10 [peeled] 0 condensed.
Proof.
  apply (reducing _ _ _ [peeled] _ condensed []); [reflexivity.. | apply condensing; check].
Qed.

Lemma hub_is_served : counted (loop_step 10) 3 hub_tree 28 [].
Proof.
  apply (first_counted _ _ _ 12 [peeled] 16); [left; exact hub_is_peeled|].
  apply (first_counted _ _ _ 0 condensed 16); [left; exact peeled_is_condensed|].
  apply (first_counted _ _ _ 16 [] 0); [do 2 right; splits | constructor].
  - now apply simplified_leaf.
  - intros b [<-|[]]. now left.
  - apply (calling_root_branch _ _ (condense peeled) [] (one_tour_each 0 [condense peeled]));
      [easy | easy | apply root_branch_returns | now apply one_tour_solves].
Qed.
