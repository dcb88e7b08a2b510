(** Counting the items of a list, and the steps of a sequence. *)

From TreeCVRP Require Export Basics.Sums LoopDefinitions.

Lemma length_as_sum {A} (l : list A) : Z.of_nat (length l) = sum (fun _ => 1) l.
Proof. induction l; cbn [length sum]; lia. Qed.

Lemma counted_is_sequence {step count T total T'} :
  counted step count T total T' -> sequence step T total T'.
Proof. induction 1; econstructor; eassumption. Qed.

(** If each step keeps an invariant and lowers a measure by some amount, the amounts add up. *)
Lemma falls_add_up (step : forest -> Z -> forest -> Prop) (invariant : forest -> Prop)
    measure fall :
  (forall T cost T',
     invariant T -> step T cost T' -> invariant T' /\ measure T' + fall <= measure T) ->
  forall count T total T', invariant T -> counted step count T total T' ->
    invariant T' /\ measure T' + fall * Z.of_nat count <= measure T.
Proof.
  intros each count T total T' holds steps.
  induction steps as [|count T cost T' total last first _ IH]; [split; [assumption | lia]|].
  destruct (each _ _ _ holds first) as ((kept & later)%IH & falls). split; [assumption | lia].
Qed.
