(** No name is used twice during a sweep. Counting the uses of one name hands this to [lia]. *)

From TreeCVRP Require Export Sweep.Model.

Definition named (n m : Z) := when (m =? n) 1.
Fixpoint uses n b : Z :=
  named n (name_of b) + match b with Tip _ => 0 | Branch _ _ inside => sum (uses n) inside end.
Definition unissued n next := when (next <=? n) 1.

(** The uses of n in F, and one more if the run may yet hand it out. *)
Definition tally n s F := unissued n (next_name s) + sum (uses n) F.

(** No name is used twice in F. [distinct] adds that the run will hand out none of them. *)
Definition distinct s F := forall n, tally n s F <= 1.
Definition apart F := forall n, sum (uses n) F <= 1.

Lemma named_nonneg n m : 0 <= named n m.
Proof. unfold named, when. compare_cases; lia. Qed.
Lemma unissued_nonneg n m : 0 <= unissued n m.
Proof. unfold unissued, when. compare_cases; lia. Qed.
Lemma unissued_next n m : unissued n (m + 1) = unissued n m - named n m.
Proof. unfold unissued, named, when. repeat compare_cases; lia. Qed.
Lemma uses_top n b : named n (name_of b) <= uses n b.
Proof.
  induction b as [|name length inside IH] using node_induction; cbn; [lia|].
  enough (0 <= sum (uses n) inside) by lia. apply sum_nonneg. intros c member.
  apply (proj1 (Forall_forall _ _) IH) in member. pose proof (named_nonneg n (name_of c)). lia.
Qed.
Lemma uses_nonneg n F : 0 <= sum (uses n) F.
Proof.
  apply sum_nonneg. intros b _. pose proof (uses_top n b). pose proof (named_nonneg n (name_of b)).
  lia.
Qed.
Lemma uses_lengthen n extra b : uses n (lengthen extra b) = uses n b.
Proof. now destruct b. Qed.
#[global] Arguments named : simpl never.
#[global] Arguments unissued : simpl never.

Ltac know fact :=
  let statement := type of fact in
  lazymatch goal with _ : statement |- _ => fail | _ => pose proof fact end.

(** An inequality between counts. *)
Ltac by_tally :=
  unfold tally, branches in *; repeat (cbn in *; rewrite ?sum_app, ?uses_lengthen in * );
  repeat match goal with
         | |- context [unissued ?n (?m + 1)] => rewrite (unissued_next n m)
         | _ : context [named ?n ?m] |- _ => know (named_nonneg n m)
         | |- context [named ?n ?m] => know (named_nonneg n m)
         | _ : context [unissued ?n ?m] |- _ => know (unissued_nonneg n m)
         | _ : context [uses ?n ?b] |- _ => know (uses_top n b)
         | |- context [uses ?n ?b] => know (uses_top n b)
         | _ : context [sum (uses ?n) ?F] |- _ => know (uses_nonneg n F)
         | |- context [sum (uses ?n) ?F] => know (uses_nonneg n F)
         end; lia.

(** [distinct] or [apart], from the same of other branches. *)
Ltac from_tally once := let n := fresh "n" in intros n; specialize (once n); by_tally.

Section Names.
  Context {Q : Z}.

  Lemma tuck_uses n chain x : uses n (tuck chain x) <= uses n chain.
  Proof.
    unfold tuck. destruct (label (children chain)) as [[]|] eqn:labelled; [|lia].
    destruct chain; [discriminate|]. cbn in *. rewrite (label_sum _ labelled). cbn. lia.
  Qed.

  Lemma meet_tally n a s leaves chain x :
    let '(s', p', again) := meet Q a s leaves chain x in
    tally n s' (again ++ branches p') <= tally n s (Tip x :: branches (Pile leaves chain)).
  Proof.
    destruct leaves as [|y [|z more]]; cbn [meet];
      unfold three_leaves, three_leaves_far, sort_three; repeat compare_cases; by_tally.
  Qed.

  Lemma receive_tally n a s p b :
    let '(s', p', again) := receive Q a s p b in
    tally n s' (again ++ branches p') <= tally n s (b :: branches p).
  Proof.
    destruct p as [leaves [chain|]], b as [x|]; cbn [receive pile_chain pile_leaves peel left_over];
      try pose proof (tuck_uses n chain x); repeat compare_cases; try apply meet_tally; by_tally.
  Qed.

  Lemma absorbs_tally n a s p waiting s' p' :
    absorbs Q a s p waiting s' p' -> tally n s' (branches p') <= tally n s (waiting ++ branches p).
  Proof.
    induction 1 as [|s p b ? ? ? ? ? ? _ _ received]; [reflexivity|].
    pose proof (receive_tally n a s p b) as turn. rewrite received in turn. by_tally.
  Qed.

  Lemma hangs_tally n a vertex demand s p s' p' demand' :
    hangs Q a vertex demand s p s' p' demand' -> tally n s' (branches p') <= tally n s (branches p).
  Proof.
    destruct 1 as [? ? _ _ absorbed%(absorbs_tally n)|]; [|lia].
    pose proof (unissued_next n (next_name s)). by_tally.
  Qed.

  Lemma hand_up_tally n a s p vertex length demand :
    let '(s', handed) := hand_up Q a s p vertex length demand in
    tally n s' handed <= named n (Z.of_nat vertex) + tally n s (branches p).
  Proof.
    unfold hand_up, unzip, tally. cbn [children stem]. generalize (branches p). intros F.
    assert (sum (uses n) (map (lengthen length) F) = sum (uses n) F)
      by (rewrite sum_map; apply sum_ext; auto using uses_lengthen).
    destruct (is_empty p); [compare_cases; by_tally|].
    destruct (label F) as [[]|] eqn:labelled; [|by_tally].
    pose proof (label_sum (uses n) labelled). destruct (_ =? _); [|destruct (_ && _)]; by_tally.
  Qed.

  (** The invariant of the loop: the vertices below [count] are unfinished, and keep their names. *)
  Definition names_hold count s (piles : nat -> pile) :=
    forall n, sum (fun v => named n (Z.of_nat v) + sum (uses n) (branches (piles v))) (seq 0 count)
              + unissued n (next_name s) <= 1.

  Lemma names_at_first count :
    names_hold count (Run (Z.of_nat count) [] 0) (fun _ => empty_pile).
  Proof.
    intros n. cbn [next_name]. induction count as [|count IH].
    - cbn. unfold unissued, when. compare_cases; lia.
    - rewrite sum_last, Nat2Z.inj_succ, <- Z.add_1_r, unissued_next. cbn in *. lia.
  Qed.

  Lemma names_of_two v u s piles n :
    names_hold (S v) s piles -> (u < v)%nat ->
    named n (Z.of_nat v) + tally n s (branches (piles v)) + sum (uses n) (branches (piles u)) <= 1.
  Proof.
    intros holds ?. specialize (holds n). rewrite sum_last in holds. unfold tally.
    set (share := fun v : nat => _) in holds. pose proof (named_nonneg n (Z.of_nat u)).
    enough (part : share u <= sum share (seq 0 v)) by (unfold share at 1 in part; lia).
    apply term_le_sum; [|apply in_seq; lia].
    intros. apply Z.add_nonneg_nonneg; auto using named_nonneg, uses_nonneg.
  Qed.

  Lemma names_after_turn a b v u length demand s piles s1 p demand' s2 handed s3 p' :
    names_hold (S v) s piles -> (u < v)%nat ->
    hangs Q a v demand s (piles v) s1 p demand' ->
    hand_up Q a s1 p v length demand' = (s2, handed) -> absorbs Q b s2 (piles u) handed s3 p' ->
    distinct s (branches (piles v)) /\ apart (branches p) /\
    distinct s2 (handed ++ branches (piles u)) /\ names_hold v s3 (update piles u p').
  Proof.
    intros holds earlier hung handed_up absorbed.
    splits; intros n; pose proof (names_of_two _ _ _ _ n holds earlier);
      apply (hangs_tally n) in hung; apply (absorbs_tally n) in absorbed;
      pose proof (hand_up_tally n a s1 p v length demand') as up; rewrite handed_up in up;
      [by_tally..|].
    specialize (holds n). rewrite sum_last in holds.
    rewrite (sum_update (fun w q => named n (Z.of_nat w) + sum (uses n) (branches q)))
      by assumption.
    unfold tally in *. rewrite sum_app in *. lia.
  Qed.
End Names.
