(** Finite sums, and the few tactics that every file uses. *)

From TreeCVRP Require Export Definitions.
From Coq Require Export Lia.

(* Simplification must leave arithmetic to [lia]. *)
#[global] Arguments Z.mul : simpl never.
#[global] Arguments Z.add : simpl never.
#[global] Arguments Z.sub : simpl never.
#[global] Arguments traffic : simpl never.

(** Split on one comparison of integers in the goal. *)
Ltac compare_cases :=
  match goal with
  | |- context [?a <? ?b] => destruct (Z.ltb_spec a b)
  | |- context [?a <=? ?b] => destruct (Z.leb_spec a b)
  | |- context [?a =? ?b] => destruct (Z.eqb_spec a b)
  end.

(** Take apart the conjunctions and existentials among the hypotheses. *)
Ltac unpack :=
  repeat match goal with
         | H : _ /\ _ |- _ => destruct H
         | H : exists _, _ |- _ => destruct H
         end.

(** Split the goal's conjunctions, without unfolding anything. *)
Ltac splits := repeat match goal with |- _ /\ _ => split end.

Ltac head_of term := lazymatch term with ?function _ => head_of function | _ => term end.

Section Sums.
  Context {A : Type}.
  Implicit Types (g h : A -> Z) (l m : list A).

  Lemma sum_app g l m : sum g (l ++ m) = sum g l + sum g m.
  Proof. induction l; cbn; lia. Qed.

  Lemma sum_le g h l : (forall x, In x l -> g x <= h x) -> sum g l <= sum h l.
  Proof. induction l; cbn; intros pointwise; [lia | apply Z.add_le_mono; auto]. Qed.

  Lemma sum_ext g h l : (forall x, In x l -> g x = h x) -> sum g l = sum h l.
  Proof. induction l; cbn; intros pointwise; [reflexivity | f_equal; auto]. Qed.

  Lemma sum_add g h l : sum g l + sum h l = sum (fun x => g x + h x) l.
  Proof. induction l; cbn; lia. Qed.

  Lemma sum_scale k g l : k * sum g l = sum (fun x => k * g x) l.
  Proof. induction l; cbn; lia. Qed.

  Lemma sum_zero g l : (forall x, In x l -> g x = 0) -> sum g l = 0.
  Proof. induction l; cbn; intros zero; [reflexivity | rewrite zero, IHl; auto]. Qed.

  Lemma sum_nonneg g l : (forall x, In x l -> 0 <= g x) -> 0 <= sum g l.
  Proof. induction l; cbn; intros nonneg; [lia | apply Z.add_nonneg_nonneg; auto]. Qed.

  Lemma sum_permutation g l m : Permutation l m -> sum g l = sum g m.
  Proof. induction 1; cbn; lia. Qed.

  Lemma term_le_sum g l x : (forall y, In y l -> 0 <= g y) -> In x l -> g x <= sum g l.
  Proof.
    intros nonneg (earlier & later & ->)%in_split.
    assert (0 <= sum g earlier) by (apply sum_nonneg; intros; apply nonneg, in_or_app; cbn; auto).
    assert (0 <= sum g later) by (apply sum_nonneg; intros; apply nonneg, in_or_app; cbn; auto).
    rewrite sum_app. cbn. lia.
  Qed.
End Sums.

Lemma sum_map {A B} (h : A -> B) g l : sum g (map h l) = sum (fun x => g (h x)) l.
Proof. induction l; cbn; lia. Qed.

Lemma sum_flat_map {A B} (h : A -> list B) g l :
  sum g (flat_map h l) = sum (fun x => sum g (h x)) l.
Proof. induction l; cbn; rewrite ?sum_app; lia. Qed.

Lemma sum_swap {A B} (g : A -> B -> Z) l m :
  sum (fun x => sum (g x) m) l = sum (fun y => sum (fun x => g x y) l) m.
Proof.
  induction l as [|x l IH]; cbn.
  - symmetry. now apply sum_zero.
  - rewrite IH. apply sum_add.
Qed.

(** ** Sums over the numbers below n *)

Lemma sum_last g n : sum g (seq 0 (S n)) = sum g (seq 0 n) + g n.
Proof. rewrite seq_S, sum_app. cbn. lia. Qed.

Lemma sum_differs_at u g h n :
  (u < n)%nat -> (forall v, (v < n)%nat -> v <> u -> h v = g v) ->
  sum h (seq 0 n) = sum g (seq 0 n) + h u - g u.
Proof.
  induction n as [|n IH]; intros in_range same; [lia|].
  rewrite !sum_last. destruct (Nat.eq_dec u n) as [->|].
  - rewrite (sum_ext h g); [lia|]. intros v ?%in_seq. apply same; lia.
  - rewrite IH, (same n); auto; lia.
Qed.

Lemma sum_single u h n :
  (u < n)%nat -> (forall v, (v < n)%nat -> v <> u -> h v = 0) -> sum h (seq 0 n) = h u.
Proof. intros. rewrite (sum_differs_at u (fun _ => 0) h), sum_zero; auto; lia. Qed.

Definition update {A} (table : nat -> A) u x v := if (v =? u)%nat then x else table v.

Lemma sum_update {A} (g : nat -> A -> Z) table u x n :
  (u < n)%nat ->
  sum (fun v => g v (update table u x v)) (seq 0 n) =
  sum (fun v => g v (table v)) (seq 0 n) + g u x - g u (table u).
Proof.
  intros. rewrite (sum_differs_at u (fun v => g v (table v))); auto; unfold update.
  - now rewrite Nat.eqb_refl.
  - intros v ? ?. now destruct (Nat.eqb_spec v u).
Qed.
