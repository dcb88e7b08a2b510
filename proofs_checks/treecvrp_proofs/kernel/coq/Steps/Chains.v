(** Long chains, level by level, in the form that inductions want. *)

From TreeCVRP Require Export Steps.Model.

(** Two leaves over a branch with demand d: neither fits in its slack, and both add one vehicle. *)
Definition level_fits Q d y z :=
  traffic Q d * Q < d + leaf_demand y /\ traffic Q d * Q < d + leaf_demand z /\
  Q < leaf_demand y + leaf_demand z /\ d + leaf_demand y + leaf_demand z <= (traffic Q d + 1) * Q.

(** A light leaf, or a long chain at depth a, with no negative length. Counting a leaf as a
    1-chain spares the inductions a separate case for p = 2. *)
Inductive climbable Q : Z -> node -> Prop :=
| climbable_leaf a x : is_light Q x -> 0 <= leaf_length x -> climbable Q a (Tip x)
| climbable_level a name length children inner first second :
    label children = Some (Level inner first second) ->
    climbable Q (a + length) inner -> level_fits Q (demand_of inner) first second ->
    0 <= length -> 0 <= leaf_length second ->
    (is_branch inner = true -> leaf_length second < a + length) ->
    climbable Q a (Branch name length children).

(** ** Labels *)

Lemma label_spec siblings inner first second :
  label siblings = Some (Level inner first second) ->
  Permutation siblings [inner; Tip first; Tip second] /\ leaf_length second <= leaf_length first /\
  (is_branch inner = false -> leaf_length first <= stem inner).
Proof.
  destruct siblings as [|[x|] [|[y|] [|[z|] [|]]]]; try discriminate; unfold label, rank;
    repeat (cbn; compare_cases); cbn; intros [= <- <- <-];
    (split; [|cbn; split; try discriminate; lia]);
    eauto using perm_trans, perm_swap, perm_skip.
Qed.

Lemma label_sum (g : node -> Z) {siblings inner first second} :
  label siblings = Some (Level inner first second) ->
  sum g siblings = g inner + g (Tip first) + g (Tip second).
Proof. intros (order & _)%label_spec. rewrite (sum_permutation g _ _ order). cbn. lia. Qed.

Lemma levels_unfold a name length {children inner first second} :
  label children = Some (Level inner first second) ->
  levels a (Branch name length children) =
  (Level inner first second, a + length) :: levels (a + length) inner.
Proof.
  intros labelled. cbn [levels]. rewrite labelled. f_equal. revert labelled.
  generalize (a + length). intros depth.
  destruct children as [|[x|] [|[y|] [|[z|] [|]]]]; try discriminate; unfold label, rank;
    repeat (cbn - [levels]; compare_cases); cbn - [levels]; intros [= <- <- <-];
    rewrite ?app_nil_r; reflexivity.
Qed.

Lemma climb_through_level Q a name length {children inner first second} :
  label children = Some (Level inner first second) ->
  climb_through Q a (Branch name length children) =
  climb_level Q (a + length) first second (climb_through Q (a + length) inner).
Proof. intros labelled. unfold climb_through. now rewrite (levels_unfold _ _ _ labelled). Qed.

Section Chains.
  Context {Q : Z} (Q_positive : 0 < Q).

  Lemma level_traffic d y z :
    level_fits Q d y z -> traffic Q (d + leaf_demand y + leaf_demand z) = traffic Q d + 1.
  Proof.
    unfold level_fits. intros. pose proof (traffic_bounds Q_positive d).
    apply (traffic_is Q_positive). lia.
  Qed.

  Lemma level_leaves_light d y z : level_fits Q d y z -> is_light Q y /\ is_light Q z.
  Proof. unfold level_fits, is_light. pose proof (traffic_bounds Q_positive d). lia. Qed.

  (** A chain's slack is under Q/2. *)
  Lemma chain_slack a b :
    climbable Q a b -> is_branch b = true ->
    (2 * traffic Q (demand_of b) - 1) * Q < 2 * demand_of b.
  Proof.
    intros [|? ? ? ? inner first second labelled _ fits]; [discriminate|]. intros _.
    cbn. rewrite (label_sum _ labelled). cbn. rewrite (level_traffic _ _ _ fits).
    unfold level_fits in fits. lia.
  Qed.

  Lemma climbable_demand a b : climbable Q a b -> 0 < demand_of b.
  Proof.
    induction 1 as [? ? light|? ? ? ? ? ? ? labelled _ ? fits]; cbn; [apply light|].
    rewrite (label_sum _ labelled). unfold level_fits in fits. cbn. lia.
  Qed.

  (** Every vehicle sent home was full, so the newest one carries the rest. *)
  Lemma newest_load a b :
    climbable Q a b ->
    sum snd (newest (climb_through Q a b)) = demand_of b - (traffic Q (demand_of b) - 1) * Q.
  Proof.
    induction 1 as [? ? light|? ? ? ? ? ? ? labelled _ IH fits].
    - unfold is_light in light. cbn. rewrite (traffic_one Q_positive); lia.
    - rewrite (climb_through_level _ _ _ _ labelled). cbn. rewrite IH, (label_sum _ labelled).
      cbn. rewrite (level_traffic _ _ _ fits). lia.
  Qed.

  (** The one inequality behind Lemmas 4 and 5: a cascade is 4/3-approximate if the path to the
      depot is credited with p - 1/2 vehicles. *)
  Lemma cascade_budget a b :
    climbable Q a b -> is_branch b = true -> 0 <= a ->
    3 * stated_cost (cascade Q a b) <= 4 * (bound Q b + (2 * traffic Q (demand_of b) - 1) * a).
  Proof.
    cbn [cascade stated_cost].
    induction 1 as [|a name length children inner first second labelled lower IH fits ? ? long];
      [discriminate|]. intros _ ?.
    destruct (label_spec _ _ _ _ labelled) as (_ & ? & ranked).
    destruct (level_leaves_light _ _ _ fits) as (light_first & light_second).
    rewrite (climb_through_level _ _ _ _ labelled).
    cbn [bound stem demand_of climb_cost climb_level].
    rewrite !(label_sum _ labelled). cbn [bound stem demand_of].
    unfold is_light in *.
    rewrite (level_traffic _ _ _ fits), (traffic_one Q_positive (leaf_demand first)),
      (traffic_one Q_positive (leaf_demand second)) by lia.
    destruct inner as [lowest|].
    - inversion_clear lower as [? ? light|]. unfold is_light in light.
      specialize (ranked eq_refl). cbn in *. rewrite (traffic_one Q_positive); lia.
    - specialize (IH eq_refl). specialize (long eq_refl). lia.
  Qed.
End Chains.
