(** What may happen to leaves during a sweep, as far as provenance can tell. *)

From TreeCVRP Require Export Steps.Model Basics.Rearranging.

(** A stop, with its tour's number of vehicles. Only the leaf's origin matters. *)
Record visit := Visit { repeats : Z; origin : nat + list leaf; amount : Z }.

Definition visits_at count (stops : list (leaf * Z)) :=
  map (fun stop => Visit count (leaf_clients (fst stop)) (snd stop)) stops.
Definition visits (ts : list tour) := flat_map (fun t => visits_at (vehicles t) (stops t)) ts.

Definition is_client x := match leaf_clients x with inl _ => True | inr _ => False end.

(** [moves n before vs n' after]: the visits vs, and some merging, turn the leaves [before] into
    the leaves [after]. The least unused name goes from n to n'. *)
Inductive moves : Z -> list leaf -> list visit -> Z -> list leaf -> Prop :=
| moves_nothing n n' : n <= n' -> moves n [] [] n' []
| moves_prune n x : leaf_demand x = 0 -> moves n [x] [] n []
| moves_lengthen n extra x : moves n [x] [] n [lengthen_leaf extra x]
| moves_hang n name client d : moves n [hang name client d] [] (n + 1) [hang n client d]
| moves_unite n x y : moves n [x; y] [] n [unite x y]
| moves_serve n x count amount :
    count = 1 \/ is_client x -> 0 < amount -> count * amount <= leaf_demand x ->
    moves n [x] [Visit count (leaf_clients x) amount] n [reduce (count * amount) x]
| moves_then n n' n'' before between after vs vs' :
    moves n before vs n' between -> moves n' between vs' n'' after ->
    moves n before (vs ++ vs') n'' after
| moves_among others n n' before after all all' vs :
    moves n before vs n' after ->
    Permutation all (before ++ others) -> Permutation all' (after ++ others) ->
    moves n all vs n' all'.

Lemma moves_rearrange n n' before after :
  n <= n' -> Permutation before after -> moves n before [] n' after.
Proof. intros. apply (moves_among after n n' [] []); auto using moves_nothing. Qed.

Lemma moves_both n before after vs before' after' vs' :
  moves n before vs n after -> moves n before' vs' n after' ->
  moves n (before ++ before') (vs ++ vs') n (after ++ after').
Proof.
  intros one other. apply (moves_then n n n _ (after ++ before')).
  - now apply (moves_among before' _ _ _ _ _ _ _ one).
  - apply (moves_among after _ _ _ _ _ _ _ other); apply Permutation_app_comm.
Qed.

Lemma moves_top_up n x amount :
  0 < amount <= leaf_demand x -> moves n [x] [Visit 1 (leaf_clients x) amount] n [reduce amount x].
Proof.
  intros. rewrite <- (Z.mul_1_l amount) at 2. apply moves_serve; lia.
Qed.

Lemma moves_empty n x count amount :
  count = 1 \/ is_client x -> 0 < amount -> count * amount = leaf_demand x ->
  moves n [x] [Visit count (leaf_clients x) amount] n [].
Proof.
  intros. rewrite <- (app_nil_r [Visit _ _ _]). eapply moves_then.
  - apply moves_serve; auto; lia.
  - apply moves_prune. cbn. lia.
Qed.
