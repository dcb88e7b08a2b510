(** Different things have different encodings, so a Python result determines the typed one. *)

From TreeCVRP Require Export Python.Tree.

Lemma map_injective {A} (g : A -> val) l :
  Forall (fun x => forall y, g x = g y -> x = y) l -> forall m, map g l = map g m -> l = m.
Proof. induction 1; intros [|]; try easy. intros [= ? ?]. f_equal; auto. Qed.

Lemma map_of_injective {A} (g : A -> val) :
  (forall x y, g x = g y -> x = y) -> forall l m, map g l = map g m -> l = m.
Proof. intros each l. apply map_injective, Forall_forall. auto. Qed.

Lemma of_leaf_injective : forall x y, of_leaf x = of_leaf y -> x = y.
Proof.
  fix IH 1. intros x y. rewrite !leaf_fields.
  destruct x as [? ? ? [v|parts]], y as [? ? ? [w|others]]; cbn; intros [= -> -> -> same];
    do 2 f_equal; [lia|].
  revert others same. apply map_injective. induction parts as [|part]; constructor; auto.
Qed.

Lemma of_tour_injective t u : of_tour t = of_tour u -> t = u.
Proof.
  destruct t, u. intros [= -> same]. f_equal. revert same. apply map_of_injective.
  intros [] [] [= ?%of_leaf_injective ?]. cbn in *. congruence.
Qed.

Lemma of_tour_set_injective set other : of_tour_set set = of_tour_set other -> set = other.
Proof.
  destruct set, other.
  now intros [= ->%(map_of_injective _ of_tour_injective) ->
                ->%(map_of_injective _ of_leaf_injective)].
Qed.
