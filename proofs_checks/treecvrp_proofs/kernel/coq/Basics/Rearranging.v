(** Two lists are rearrangements of each other if every sum over them agrees. That hands such
    goals to [lia]. *)

From TreeCVRP Require Export Basics.Sums.

Fixpoint leaf_eq_dec (x y : leaf) : {x = y} + {x <> y}.
Proof.
  decide equality; auto using Z.eq_dec.
  decide equality; [apply Nat.eq_dec | apply (list_eq_dec leaf_eq_dec)].
Defined.

Fixpoint node_eq_dec (b c : node) : {b = c} + {b <> c}.
Proof.
  decide equality; [apply leaf_eq_dec | apply (list_eq_dec node_eq_dec) | apply Z.eq_dec ..].
Defined.

Lemma permutation_by_sums {A} (eq_dec : forall x y : A, {x = y} + {x <> y}) (l m : list A) :
  (forall g, sum g l = sum g m) -> Permutation l m.
Proof.
  intros same. apply (Permutation_count_occ eq_dec). intros x.
  assert (counts : forall k,
            Z.of_nat (count_occ eq_dec k x) = sum (fun y => if eq_dec y x then 1 else 0) k).
  { induction k as [|y k IH]; cbn; [reflexivity|]. destruct (eq_dec y x); lia. }
  apply Nat2Z.inj. now rewrite !counts.
Qed.

Ltac by_sums :=
  first [apply (permutation_by_sums leaf_eq_dec) | apply (permutation_by_sums node_eq_dec)];
  intros ?term.

Ltac rearrange := by_sums; repeat (cbn; rewrite ?sum_app); lia.
