(** Each safe step meets its conditions somewhere: here with Q = 10, below the top of a tree. *)

From TreeCVRP Require Export Paper.Safety.

Definition around siblings : forest :=
  [Tip (client 1 2 3); Branch 2 5 (siblings ++ [Tip (client 3 1 8)])].

Lemma replaces_around before after : replaces before after 5 (around before) (around after).
Proof.
  apply (replaces_within _ _ 0 2 5 _ _ [_] []). now apply replaces_here with [Tip (client 3 1 8)].
Qed.

Ltac check_well_formed :=
  split; [repeat constructor; cbn; lia | apply Forall_forall; repeat constructor; cbn; lia].

Lemma safe_around before after :
  well_formed (around before) ->
  (forall name,
     In name (names after) -> In name (names (around before)) -> In name (names before)) ->
  safe_anywhere 10 before after -> safe 10 (around before) (around after).
Proof. intros formed fresh local. apply (local 5); auto using replaces_around. Qed.

Ltac in_surroundings := apply safe_around; [check_well_formed | cbn; lia|].

Example prune_example : safe 10 (around [Tip (client 4 7 0)]) (around []).
Proof. in_surroundings. now apply prune_safe. Qed.

Example splice_example :
  let child := Tip (client 5 3 14) in
  let b := Branch 4 2 [child] in
  safe 10 (around [b]) (around [lengthen (stem b) child]).
Proof. intros child b. in_surroundings. now apply splice_safe. Qed.

Example condense_example :
  let b := Branch 4 2 [Tip (client 5 3 4); Branch 6 1 [Tip (client 7 1 2); Tip (client 8 4 3)]] in
  safe 10 (around [b]) (around [Tip (condense b)]).
Proof.
  intros b. in_surroundings. apply condense_safe; [reflexivity|]. split; [reflexivity|]. split.
  - now intros x [<-|[<-|[<-|[]]]].
  - cbn. intuition discriminate.
Qed.

Example unzip_example :
  let b := Branch 4 2 [Tip (client 5 3 9); Tip (client 6 1 8); Tip (client 7 4 17)] in
  safe 10 (around [b]) (around (unzip b)).
Proof. intros b. in_surroundings. now apply unzip_safe. Qed.

Example group_example :
  let '(x, y, z) := (client 4 1 6, client 5 2 7, client 6 3 7) in
  can_group 10 x y z /\ safe 10 (around [Tip x; Tip y; Tip z]) (around [group 7 x y z]).
Proof. split; [easy|]. in_surroundings. apply group_safe; cbn; lia. Qed.

Example unite_example :
  let '(x, y) := (client 4 1 6, client 5 2 4) in
  safe 10 (around [Tip x; Tip y]) (around [Tip (unite x y)]).
Proof. cbv iota beta. in_surroundings. now apply unite_safe. Qed.

Example slide_example :
  let host := Branch 4 2 [Tip (client 5 3 6); Tip (client 6 1 6); Tip (client 7 4 6)] in
  let guest := Tip (client 8 9 2) in
  safe 10 (around [host; guest]) (around [slide host guest]).
Proof. intros host guest. in_surroundings. now apply slide_safe. Qed.
