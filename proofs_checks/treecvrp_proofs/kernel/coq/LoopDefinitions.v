(** * The paper's loop: the words that name no Python *)

From TreeCVRP Require Export Definitions.

(** The size of a tree: its vertices other than the depot, and the leaves among them. *)
Definition node_count (T : forest) : nat := length (flat_map nodes_of T).
Definition leaf_count (T : forest) : nat := length (flat_map leaves_of T).

(** A sequence of exactly [count] steps. *)
Inductive counted (step : forest -> Z -> forest -> Prop) : nat -> forest -> Z -> forest -> Prop :=
| none_counted T : counted step 0 T 0 T
| first_counted count T cost T' total T'' :
    step T cost T' -> counted step count T' total T'' ->
    counted step (S count) T (cost + total) T''.

(** [stands_in b a T]: b is a branch of T, at any level, and hangs at distance a from the depot. *)
Inductive stands_in (b : node) : Z -> forest -> Prop :=
| at_the_root T : In b T -> stands_in b 0 T
| further_down a above T :
    In above T -> stands_in b a (children above) -> stands_in b (stem above + a) T.

(** The children of b that a case takes: (i) two long chains, (ii) three leaves, or (iii) the two
    top leaves of a short chain, the longer first. Where two cases apply, either may be taken. *)
Inductive case_takes Q a b : forest -> Prop :=
| two_long_chains c c' others :
    Permutation (children b) (c :: c' :: others) ->
    long_chain Q (a + stem b) c -> long_chain Q (a + stem b) c' -> case_takes Q a b [c; c']
| any_three_leaves x y z others :
    Permutation (children b) (Tip x :: Tip y :: Tip z :: others) ->
    case_takes Q a b [Tip x; Tip y; Tip z]
| top_of_short_chain p inner y z :
    Permutation (children b) [inner; Tip y; Tip z] -> chain Q p b -> is_short a b ->
    leaf_length z <= leaf_length y -> case_takes Q a b [Tip y; Tip z].

(** ** Simplifying, as repaired (errata 3 and 6) *)

(** The rules other than group. At distance a, the siblings in front give way to those behind, at
    the cost between them. Peel serves all of a leaf's full loads at once. Unzip includes splice,
    and removes a branch that has no children left. *)
Inductive reduction Q a : forest -> Z -> forest -> Prop :=
| pruning x : leaf_demand x = 0 -> reduction Q a [Tip x] 0 []
| peeling name length d clients :
    Q <= d ->
    reduction Q a [Tip (Leaf name length d clients)] (2 * (d / Q) * (a + length))
              (if 0 <? d mod Q then [Tip (Leaf name length (d mod Q) clients)] else [])
| condensing b : is_branch b = true -> can_condense Q b -> reduction Q a [b] 0 [Tip (condense b)]
| unzipping b : is_branch b = true -> can_unzip Q b -> reduction Q a [b] 0 (unzip b)
| uniting x y : can_unite Q x y -> reduction Q a [Tip x; Tip y] 0 [Tip (unite x y)]
| sliding host guest :
    is_branch host = true -> can_slide Q host guest ->
    reduction Q a [host; guest] 0 [slide host guest].

(** One operation, on all the children of a vertex at distance a, or further down. Group needs four
    children, a new name, and that no other rule applies to those children. All else is free. *)
Inductive simplifying Q (used : list Z) (a : Z) : forest -> Z -> forest -> Prop :=
| reducing before cost after others T T' :
    Permutation T (before ++ others) -> Permutation T' (after ++ others) ->
    reduction Q a before cost after -> simplifying Q used a T cost T'
| grouping_last name x y z others T T' :
    Permutation T (Tip x :: Tip y :: Tip z :: others) ->
    Permutation T' (group name x y z :: others) ->
    others <> [] -> can_group Q x y z -> ~ In name used ->
    (forall before cost after rest,
       Permutation T (before ++ rest) -> ~ reduction Q a before cost after) ->
    simplifying Q used a T 0 T'
| descending name length inside cost inside' earlier later :
    simplifying Q used (a + length) inside cost inside' ->
    simplifying Q used a (earlier ++ Branch name length inside :: later) cost
                         (earlier ++ Branch name length inside' :: later).

(** One such operation, anywhere in a whole tree. *)
Definition simplifying_step Q T : Z -> forest -> Prop := simplifying Q (names T) 0 T.

(** ** Simplifying, as printed. Only erratum 3 uses these. *)

(** Three of the printed operations. The branch in front gives way to the siblings behind. *)
Inductive printed_operation Q (used : list Z) : node -> forest -> Prop :=
| printed_group name length x y z others new :
    others <> [] -> 3 * Q < 2 * (leaf_demand x + leaf_demand y + leaf_demand z) < 4 * Q ->
    ~ In new used ->
    printed_operation Q used (Branch name length (Tip x :: Tip y :: Tip z :: others))
                             [Branch name length (group new x y z :: others)]
| printed_slide name length host guest others (b := Branch name length (host :: guest :: others)) :
    is_branch host = true -> printed_can_slide Q b host ->
    printed_operation Q used b [Branch name length (slide host guest :: others)]
| printed_unzip b : is_branch b = true -> can_unzip Q b -> printed_operation Q used b (unzip b).

(** One of them, anywhere in a whole tree. It is free. *)
Definition printed_step Q T cost T' : Prop :=
  cost = 0 /\ exists a b after, printed_operation Q (names T) b after /\ replaces [b] after a T T'.
