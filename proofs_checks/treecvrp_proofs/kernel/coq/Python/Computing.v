(** Running translated functions, and wrong versions of them, on concrete values. *)

From TreeCVRP Require Export Python.Encoding Goals.

Lemma returns_by_computing {A} (call : nat -> option A) result :
  (forall more, call (40 + more)%nat = result) -> forall x, returns call x -> result = Some x.
Proof.
  intros computes x (enough & returned). rewrite <- (computes enough). apply returned. lia.
Qed.

(** From [returns call x], learn what x is. *)
Ltac compute_return returned :=
  eapply returns_by_computing in returned; [|intro; vm_compute; reflexivity].

(** Proves [returns call x]. *)
Ltac by_computing :=
  exists 40%nat; intros fuel enough; replace fuel with (40 + (fuel - 40))%nat by lia;
  generalize (fuel - 40)%nat; intro; vm_compute; reflexivity.

(** As [compute_return], where the call returns the encoding of the tour set [model]. *)
Ltac compute_tour_set returned model :=
  apply (returns_by_computing _ (Some (of_tour_set model))) in returned;
    [|intro; vm_compute; reflexivity];
  apply (f_equal (fun x => match x with Some v => v | None => VNone end)) in returned;
  apply of_tour_set_injective in returned; subst.

(** Routes can be read back from their encoding. *)
Definition to_route x : route :=
  match x with
  | VTuple [VInt count; VTuple stops] =>
      (count, map (fun stop => match stop with
                               | VTuple [VInt v; VInt amount] => (Z.to_nat v, amount)
                               | _ => (O, 0)
                               end) stops)
  | _ => (0, [])
  end.

Lemma to_routes routes : map to_route (map of_route routes) = routes.
Proof.
  rewrite map_map, <- map_id. apply map_ext. intros [count stops]. cbn. f_equal.
  rewrite map_map, <- map_id. apply map_ext. intros [v amount]. cbn. now rewrite Nat2Z.id.
Qed.

(** ** Wrong versions *)

Definition opposite x := match x with VBool answer => VBool (negb answer) | _ => x end.
Definition one_more x := match x with VInt n => VInt (n + 1) | _ => x end.
Definition at_item n (alter : val -> val) x :=
  match x with
  | VSeq kind items => VSeq kind (firstn n items ++ alter (nth n items VNone) :: skipn (S n) items)
  | _ => x
  end.

Ltac wrong_version alter :=
  exists alter; split; [now intros []|]; let wrong := fresh "wrong" in intros wrong.

Ltac compute_in fact :=
  let returned := fresh in pose proof fact as returned; compute_return returned.

(** [facts] are some [decides], one of them of the opposite test. Leaves what that then claims. *)
Ltac compute_answer facts :=
  let known := fresh in
  pose proof facts as known;
  repeat match goal with
         | premise : ?P -> _ |- _ =>
             lazymatch type of P with Prop => specialize (premise ltac:(solve [easy | eauto])) end
         | both : _ /\ _ |- _ => destruct both
         end;
  match goal with
  | decided : decides ?call _ |- _ =>
      lazymatch call with context [opposite] => idtac end;
      let returned := fresh in let claimed := fresh in
      destruct decided as (? & returned & claimed); compute_return returned;
      injection returned as <-; revert claimed; clear
  end.

Ltac is_wrong := compute; intuition (discriminate || lia).
