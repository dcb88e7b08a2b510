(** Each tour set meets its conditions somewhere: here with Q = 10, in a tree with other demand. *)

From TreeCVRP Require Export Paper.ChainTours Paper.SafetyExamples.

Lemma approximate_around p q before set :
  well_formed (around before) -> approximate_anywhere p q 10 5 before set ->
  approximate p q 10 set (around before) (around (map Tip (left_over set))).
Proof. intros formed local. apply local; auto using replaces_around. Qed.

Ltac below_the_top := apply approximate_around; [check_well_formed|].

(** ** Leaves *)

Example peel_example :
  let x := client 4 3 27 in
  approximate 1 1 10 (peel 10 5 x) (around [Tip x]) (around [Tip (client 4 3 7)]).
Proof.
  intros x. apply (approximate_around _ _ _ (peel 10 5 x)); [check_well_formed|].
  now apply peel_approximate.
Qed.

Example peel_exact_example :
  let x := client 4 3 27 in
  stated_cost (peel 10 5 x) =
  sum (bound 10) (around [Tip x]) - sum (bound 10) (around [Tip (client 4 3 7)]).
Proof. apply peel_exact; [reflexivity | apply replaces_around]. Qed.

Example three_leaves_near_example :
  let '(x, y, z) := (client 4 1 7, client 5 2 7, client 6 2 8) in
  approximate 4 3 10 (one_tour_each 5 [x; y; z]) (around [Tip x; Tip y; Tip z]) (around []).
Proof. cbv iota beta. below_the_top. now apply three_leaves_near_approximate. Qed.

Example three_leaves_far_example :
  let '(x, y, z) := (client 4 1 7, client 5 3 9, client 6 0 8) in
  approximate 4 3 10 (three_leaves_far 10 5 x y z)
    (around [Tip x; Tip y; Tip z]) (around [Tip (client 6 0 7); Tip x]).
Proof.
  cbv iota beta. set (far := three_leaves_far _ _ _ _ _).
  apply (approximate_around _ _ _ far); [check_well_formed|].
  now apply three_leaves_far_approximate.
Qed.

Example root_branch_example :
  let x := client 4 3 6 in
  approximate 1 1 10 (one_tour_each 0 [x]) (Tip x :: around []) (around []).
Proof.
  apply root_branch_approximate; [easy | easy | check_well_formed | apply (first_replaced [_] [])].
Qed.

(** ** Chains *)

Definition chain_of_two :=
  Branch 4 1 [Tip (client 5 3 6); Tip (client 6 1 6); Tip (client 7 2 6)].
Definition chain_of_three :=
  Branch 8 2 [Tip (client 9 1 6);
              Branch 10 3 [Tip (client 11 2 5); Tip (client 12 4 6); Tip (client 13 4 6)];
              Tip (client 14 9 6)].

Ltac check_climbable := repeat econstructor; easy.

(** The top leaves of a 3-chain whose vertex is at distance 5 + 1. *)
Example short_chain_example :
  let '(first, second) := (client 9 7 6, client 10 6 6) in
  approximate 4 3 10 (one_tour_each 6 [first; second])
    (around [Branch 8 1 [Tip first; Tip second; chain_of_two]])
    (around [Branch 8 1 [chain_of_two]]).
Proof.
  apply short_chain_approximate; try easy; [check_well_formed|].
  apply (replaces_within _ _ 1 2 5 _ _ [_] []), (replaces_within _ _ 0 8 1 _ _ [] [_]).
  apply (first_replaced [_; _] []).
Qed.

Example cascade_example :
  let ts := tours (cascade 10 5 chain_of_three) in
  climbable 10 5 chain_of_three /\ well_formed [chain_of_three] /\
  map load ts = [10; 10; 9] /\ map name_of (second_edges 5 chain_of_three) = [9; 11] /\
  map (crossings ts) (nodes_of chain_of_three) = [3; 2; 2; 2; 1; 1; 1].
Proof. cbv zeta. splits; [check_climbable | check_well_formed | reflexivity ..]. Qed.

Example root_chain_example :
  approximate 4 3 10 (cascade 10 0 chain_of_three) (chain_of_three :: around []) (around []).
Proof.
  apply root_chain_approximate;
    [easy | check_climbable | easy | check_well_formed | apply (first_replaced [_] [])].
Qed.

Example sibling_chains_example :
  approximate 4 3 10 (sibling_chains 10 5 chain_of_two chain_of_three)
    (around [chain_of_two; chain_of_three]) (around []).
Proof. below_the_top. apply sibling_chains_approximate; check_climbable. Qed.

Example settled_root_example :
  let T := [chain_of_three; Branch 1 2 [Tip (client 2 1 4); Tip (client 3 5 3)]] in
  exists ts, solves 10 ts T /\ 3 * tours_cost T ts <= 4 * sum (bound 10) T.
Proof.
  apply settled_root_within_four_thirds; [easy | check_well_formed|].
  intros b [<-|[<-|[]]]; [right; check_climbable | left]. split; [reflexivity|]. split.
  - now intros x [<-|[<-|[]]].
  - cbn. intuition discriminate.
Qed.
