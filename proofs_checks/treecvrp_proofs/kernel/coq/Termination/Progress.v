(** Simplifying can go on exactly as long as the tree is not simplified. *)

From TreeCVRP Require Export Termination.Lowering.
From Coq Require Import Decidable.

(** ** Trying every order of a list *)

Lemma some_insertion_decidable {A} (x : A) l : forall P : list A -> Prop,
  (forall m, decidable (P m)) -> decidable (exists m, Add x l m /\ P m).
Proof.
  induction l as [|y l IH]; intros P each.
  - destruct (each [x]); [left; eauto using Add_head | right].
    intros (m & added & holds). inversion added. congruence.
  - destruct (each (x :: y :: l)); [left; eauto using Add_head|].
    destruct (IH (fun m => P (y :: m))) as [(m & added & holds)|none];
      [auto | left; eauto using Add_cons | right].
    intros (m & added & holds). inversion added; subst; eauto.
Qed.

Lemma some_order_decidable {A} (l : list A) : forall P : list A -> Prop,
  (forall m, decidable (P m)) -> decidable (exists m, Permutation l m /\ P m).
Proof.
  induction l as [|x l IH]; intros P each.
  - destruct (each []); [left; eauto | right]. now intros (m & ->%Permutation_nil & holds).
  - destruct (IH (fun k => exists m, Add x k m /\ P m)) as [(k & order & m & added & holds)|none].
    + intros k. now apply some_insertion_decidable.
    + left. exists m. split; [rewrite order; now apply Permutation_Add | assumption].
    + right. intros (m & order & holds).
      destruct (Add_inv x m) as (k & added); [rewrite <- order; now left|].
      apply none. exists k. split; [|eauto].
      exact (Permutation_Add_inv order (Add_head _ _) added).
Qed.

Lemma first_in_some_order {A} {x : A} {l} : In x l -> exists others, Permutation l (x :: others).
Proof.
  intros (earlier & later & ->)%in_split. exists (earlier ++ later).
  symmetry. apply Permutation_middle.
Qed.

Lemma fresh_name_exists (used : list Z) : exists name, ~ In name used.
Proof.
  exists (1 + sum Z.abs used).
  intros member%(term_le_sum Z.abs); [lia | intros; apply Z.abs_nonneg].
Qed.

Section Progress.
  Context (Q : Z) (Q_positive : 0 < Q).

  (** ** What [simplified_at] forbids, of the first siblings in some order *)

  Definition starts_reducible T :=
    match T with
    | [] => False
    | Tip x :: others =>
        ~ is_light Q x \/ match others with Tip y :: _ => can_unite Q x y | _ => False end
    | b :: others =>
        is_one_branch Q b \/ can_unzip Q b \/
        match others with guest :: _ => can_slide Q b guest | [] => False end
    end.

  Definition starts_groupable T :=
    match T with Tip x :: Tip y :: Tip z :: _ :: _ => can_group Q x y z | _ => False end.

  Lemma starts_reducible_decidable T : decidable (starts_reducible T).
  Proof.
    unfold decidable, starts_reducible, is_light, can_unite, is_one_branch, can_unzip, can_slide.
    destruct T as [|[] [|[]]]; lia.
  Qed.

  Lemma starts_groupable_decidable T : decidable (starts_groupable T).
  Proof.
    unfold decidable, starts_groupable, can_group. destruct T as [|[] [|[] [|[] []]]]; tauto || lia.
  Qed.

  Lemma simplified_in_every_order T :
    simplified_at Q T <->
    forall U, Permutation T U -> ~ starts_reducible U /\ ~ starts_groupable U.
  Proof.
    split.
    - intros simple U order. split.
      + destruct U as [|b others]; [easy|].
        assert (member : In b T) by (rewrite order; now left). destruct b as [x|].
        * intros [heavy|pair]; [now apply heavy, simple|].
          destruct others as [|[y|]]; try easy. exact (no_unite _ _ simple _ _ _ order pair).
        * intros [one|[additive|pair]].
          -- exact (no_condense _ _ simple _ member eq_refl one).
          -- exact (no_unzip _ _ simple _ member eq_refl additive).
          -- destruct others; [easy|]. exact (no_slide _ _ simple _ _ _ order eq_refl pair).
      + destruct U as [|[] [|[] [|[] []]]]; try easy. now apply (no_group _ _ simple _ _ _ _ order).
    - intros none. split.
      + intros x (others & (stuck & _)%none)%first_in_some_order.
        cbn in stuck. unfold is_light in *. lia.
      + intros [] (others & (stuck & _)%none)%first_in_some_order; [easy | cbn in stuck; tauto].
      + intros [] (others & (stuck & _)%none)%first_in_some_order; [easy | cbn in stuck; tauto].
      + now intros x y z [] (_ & stuck)%none.
      + intros x y others (stuck & _)%none. cbn in stuck. tauto.
      + intros [] guest others (stuck & _)%none; [easy | cbn in stuck; tauto].
  Qed.

  Lemma reduction_starts_reducible {a before cost after} others :
    reduction Q a before cost after -> starts_reducible (before ++ others).
  Proof.
    intros [x empty|name length d clients full|[] branch (one & _)|[] branch|x y|[] guest branch];
      try discriminate; cbn; auto; left; unfold is_light; cbn; lia.
  Qed.

  (** ** From a forbidden start to a step *)

  Lemma simplified_everywhere T : simplified Q T -> forall b, In b (all_nodes T) -> 0 < demand_of b.
  Proof.
    intros simple b (top & member & within)%in_flat_map. apply (simplified_member simple) in member.
    clear simple. induction top as [x|name length inside IH] using node_induction;
      (destruct within as [<-|within]; [now apply (simplified_demand Q_positive)|]); [easy|].
    rewrite Forall_forall in IH. apply in_flat_map in within as (c & child & within).
    exact (IH c child (simplified_member (simplified_children member) child) within).
  Qed.

  Lemma one_branch_can_condense b :
    simplified Q (children b) -> is_one_branch Q b -> can_condense Q b.
  Proof.
    intros simple one. pose proof (traffic_bounds Q_positive (demand_of b)) as rounded.
    rewrite one in rounded.
    assert (positive : forall c, In c (all_nodes [b]) -> 0 < demand_of c).
    { rewrite all_nodes_cons, app_nil_r.
      intros c [<-|]; [lia | eauto using simplified_everywhere]. }
    split; [assumption|]. split.
    - intros x member. apply (positive (Tip x)), leaf_is_node, in_or_app. now left.
    - intros name length member.
      apply (Z.lt_irrefl 0), (positive (Branch name length [])), in_or_app. now left.
  Qed.

  Lemma reducible_start_reduces a T :
    nonnegative T -> (forall b, In b T -> simplified Q (children b)) -> starts_reducible T ->
    exists before cost after others, T = before ++ others /\ reduction Q a before cost after.
  Proof.
    destruct T as [|b others]; [easy|]. intros (_ & sign & _)%nonnegative_cons lower.
    specialize (lower b (in_eq _ _)). destruct b as [[name length d clients]|].
    - intros [heavy|pair].
      + unfold is_light in heavy. cbn in heavy, sign. assert (d = 0 \/ Q <= d) as [|] by lia;
          eexists [_], _, _, _; (split; [reflexivity|]); [now apply pruning | now apply peeling].
      + destruct others as [|[y|]]; try easy.
        eexists [_; _], _, _, _. split; [reflexivity | now apply uniting].
    - intros [one|[additive|pair]].
      + eexists [_], _, _, _. split; [reflexivity | now apply condensing, one_branch_can_condense].
      + eexists [_], _, _, _. split; [reflexivity | now apply unzipping].
      + destruct others; [easy|]. eexists [_; _], _, _, _. split; [reflexivity | now apply sliding].
  Qed.

  Notation can_move used a T := (exists cost T', simplifying Q used a T cost T').

  Lemma progress_at_a_vertex used a T :
    nonnegative T -> (forall b, In b T -> simplified Q (children b)) ->
    simplified_at Q T \/ can_move used a T.
  Proof.
    intros signs lower.
    destruct (some_order_decidable T _ starts_reducible_decidable) as [(U & order & start)|stuck].
    { apply (nonnegative_permutation order) in signs. setoid_rewrite order in lower.
      destruct (reducible_start_reduces a U signs lower start)
        as (before & cost & after & others & -> & rule).
      right. exists cost, (after ++ others). now apply (reducing _ _ _ before _ after others). }
    destruct (some_order_decidable T _ starts_groupable_decidable) as [(U & order & start)|none].
    - destruct U as [|[x|] [|[y|] [|[z|] [|b others]]]]; try easy.
      destruct (fresh_name_exists used) as (name & fresh).
      right. eexists 0, _. apply (grouping_last _ _ _ name _ _ _ _ _ _ order); try easy.
      intros before cost after rest places rule. eauto using reduction_starts_reducible.
    - left. apply simplified_in_every_order. split; eauto.
  Qed.

  Lemma simplified_by_children T :
    simplified_at Q T -> (forall b, In b T -> simplified Q (children b)) -> simplified Q T.
  Proof.
    intros top lower. split; [assumption|]. intros c (b & (own & below)%lower & within)%in_flat_map.
    destruct b; destruct within as [<-|within]; easy || auto.
  Qed.

  Lemma progress_from_children used T :
    Forall (fun b => forall a, nonnegative (children b) ->
                               simplified Q (children b) \/ can_move used a (children b)) T ->
    forall a, nonnegative T -> simplified Q T \/ can_move used a T.
  Proof.
    intros each a signs.
    assert (Forall (fun b => simplified Q (children b)) T \/
            Exists (fun b => can_move used (a + stem b) (children b)) T) as [lower|deeper].
    { induction each as [|b T own _ IH]; [now left|].
      apply nonnegative_cons in signs as (_ & _ & inside & [|]%IH); [|auto].
      destruct (own (a + stem b) inside); auto. }
    - rewrite Forall_forall in lower.
      destruct (progress_at_a_vertex used a T signs lower); auto using simplified_by_children.
    - right. apply Exists_exists in deeper
        as (b & (earlier & later & ->)%in_split & cost & inside' & step).
      destruct b; [|eauto using descending]. apply simplifying_lowers in step; [|easy..].
      now apply (nothing_is_lowest Q Q_positive) in step.
  Qed.

  Theorem simplified_or_step T :
    nonnegative T -> simplified Q T \/ exists cost T', simplifying_step Q T cost T'.
  Proof.
    apply progress_from_children, Forall_forall. intros b _.
    induction b using node_induction; apply progress_from_children; [constructor | assumption].
  Qed.

  Lemma simplified_is_final {used a T cost T'} : simplifying Q used a T cost T' -> ~ simplified Q T.
  Proof.
    induction 1 as [a before cost after others T T' order _ rule|
                    a name x y z others T T' order _ fourth fit|
                    a name length inside cost inside' earlier later _ IH]; intros simple.
    - destruct (proj1 (simplified_in_every_order T) (proj1 simple) _ order) as ([] & _).
      exact (reduction_starts_reducible others rule).
    - exact (no_group _ _ (proj1 simple) _ _ _ _ order fourth fit).
    - exact (IH (simplified_children (simplified_member simple (in_elt _ _ _)))).
  Qed.

  Theorem step_unless_simplified T :
    well_formed T -> (exists cost T', simplifying_step Q T cost T') <-> ~ simplified Q T.
  Proof.
    intros (_ & signs). split; [intros (cost & T' & step); exact (simplified_is_final step)|].
    now destruct (simplified_or_step T signs).
  Qed.
End Progress.
