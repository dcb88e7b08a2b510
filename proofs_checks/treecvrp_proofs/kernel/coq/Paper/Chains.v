(** The paper's long chains are the branches that the cascade can climb, level by level. *)

From TreeCVRP Require Export Paper.Forests Steps.Chains Basics.Rearranging.

Lemma label_exists {siblings b y z} :
  Permutation siblings [b; Tip y; Tip z] -> exists l, label siblings = Some l.
Proof.
  intros order. pose proof (Permutation_length order) as three.
  apply (sum_permutation (fun c => when (is_branch c) 1)) in order.
  destruct siblings as [|[] [|[] [|[] [|]]]]; try discriminate three;
    try (destruct b; cbn in order; lia);
    unfold label, rank; repeat (cbn; compare_cases); cbn; eauto.
Qed.


(** Two different places among three siblings. *)
Lemma two_of_three {A} (P : A -> A -> Prop) {x y z b c others} :
  Permutation [x; y; z] (b :: c :: others) ->
  P x y -> P y x -> P x z -> P z x -> P y z -> P z y -> P b c.
Proof.
  intros order. intros.
  assert (In b [x; y; z]) as [<-|[<-|[<-|[]]]] by (rewrite order; now left).
  1: apply Permutation_cons_inv in order.
  2: symmetry in order; apply (Permutation_cons_app_inv [x] [z]) in order; symmetry in order.
  3: symmetry in order; apply (Permutation_cons_app_inv [x; y] []) in order; symmetry in order.
  all: now destruct (Permutation_in c (Permutation_sym order) (in_eq _ _)) as [<-|[<-|[]]].
Qed.

Section Chains.
  Context {Q : Z} (Q_positive : 0 < Q).

  Lemma light_traffic x : is_light Q x -> traffic Q (leaf_demand x) = 1.
  Proof. unfold is_light. intros. apply (traffic_one Q_positive). lia. Qed.

  Lemma can_slide_iff host guest :
    0 <= demand_of guest ->
    can_slide Q host guest <-> demand_of host + demand_of guest <= traffic Q (demand_of host) * Q.
  Proof.
    unfold can_slide. intros. split.
    - intros <-. apply (traffic_bounds Q_positive).
    - pose proof (traffic_bounds Q_positive (demand_of host)). intros.
      apply (traffic_is Q_positive). lia.
  Qed.

  (** ** Parts of a simplified tree *)

  Lemma simplified_alone b :
    match b with
    | Tip x => is_light Q x
    | _ => ~ is_one_branch Q b /\ ~ can_unzip Q b
    end -> simplified_at Q [b].
  Proof.
    intros fits. split; try (intros * ?%Permutation_length; discriminate).
    - now intros x [->|[]].
    - intros c [<-|[]]. now destruct b.
    - intros c [<-|[]]. now destruct b.
  Qed.

  Lemma simplified_member {T b} : simplified Q T -> In b T -> simplified Q [b].
  Proof.
    intros (top & lower) member. split.
    - apply simplified_alone. destruct b; [|split]; now apply top.
    - intros c inside. cbn in inside. rewrite app_nil_r in inside. apply lower, in_flat_map. eauto.
  Qed.

  Lemma simplified_children {b} : simplified Q [b] -> simplified Q (children b).
  Proof.
    unfold simplified. rewrite all_nodes_cons, app_nil_r. intros (_ & lower).
    split; intros; apply lower; cbn; auto.
  Qed.

  Lemma simplified_leaf x : is_light Q x -> simplified Q [Tip x].
  Proof.
    split; [now apply simplified_alone|]. intros b [<-|[]].
    split; try easy; now intros * ?%Permutation_length.
  Qed.

  Lemma simplified_pair {siblings x y others} :
    simplified_at Q siblings -> Permutation siblings (Tip x :: Tip y :: others) ->
    is_light Q x /\ is_light Q y /\ Q < leaf_demand x + leaf_demand y.
  Proof.
    intros simple order. pose proof (no_unite _ _ simple _ _ _ order).
    assert (is_light Q x /\ is_light Q y) by (split; apply simple; rewrite order; cbn; auto).
    unfold can_unite, is_light in *. lia.
  Qed.

  (** In a simplified tree, no leaf fits in the slack of a sibling. *)
  Lemma simplified_no_room {siblings b y others} :
    simplified_at Q siblings -> Permutation siblings (b :: Tip y :: others) ->
    traffic Q (demand_of b) * Q < demand_of b + leaf_demand y.
  Proof.
    intros simple order. destruct b as [x|].
    - destruct (simplified_pair simple order) as (light & _ & ?).
      cbn. rewrite (light_traffic _ light). lia.
    - assert (light : is_light Q y) by (apply simple; rewrite order; cbn; auto).
      pose proof (no_slide _ _ simple _ _ _ order eq_refl) as stuck.
      rewrite can_slide_iff in stuck; unfold is_light in light; cbn in *; lia.
  Qed.

  (** ** From the paper's chains to levels *)

  Lemma chain_shape {p b} :
    chain Q p b -> simplified Q [b] /\ is_branch b = true /\ traffic Q (demand_of b) = p.
  Proof.
    intros [c ? ? ? ? ? order|? c ? ? ? ? ? order]; splits; auto;
      (destruct c; [now apply Permutation_length in order | reflexivity]).
  Qed.

  (** However the top of a chain is written, it is a smaller chain or a leaf, and two leaves. *)
  Lemma chain_top {p b inner y z} :
    chain Q p b -> Permutation (children b) [inner; Tip y; Tip z] ->
    level_fits Q (demand_of inner) y z /\
    match inner with Tip x => is_light Q x | _ => chain Q (p - 1) inner end.
  Proof.
    intros whole order. destruct (chain_shape whole) as (simple & branch & stem_traffic).
    apply simplified_children, proj1 in simple.
    assert (lower : match inner with
                    | Tip x => is_light Q x /\ p = 2
                    | _ => chain Q (p - 1) inner
                    end).
    { assert (member : In inner (children b)) by (rewrite order; now left).
      destruct whole as [b ? ? ? _ _ shape _|p b lower ? ? _ _ shape smaller _].
      - pose proof member as member'. rewrite shape in member'.
        destruct member' as [<-|[<-|[<-|[]]]]; (split; [now apply simple | reflexivity]).
      - assert (member' : In lower [inner; Tip y; Tip z]) by (rewrite <- order, shape; now left).
        destruct (chain_shape smaller) as (_ & ? & _). rewrite Z.add_simpl_r.
        destruct member' as [->|[<-|[<-|[]]]]; try discriminate. now destruct lower. }
    assert (inner_traffic : traffic Q (demand_of inner) = p - 1).
    { destruct inner; [cbn; rewrite light_traffic; [lia | apply lower] | now apply chain_shape]. }
    split; [|destruct inner; tauto].
    pose proof (simplified_no_room simple order).
    pose proof (@simplified_no_room _ inner z [Tip y] simple ltac:(rewrite order; rearrange)).
    pose proof (@simplified_pair _ y z [inner] simple ltac:(rewrite order; rearrange)).
    pose proof (traffic_bounds Q_positive (demand_of b)) as total. rewrite stem_traffic in total.
    destruct b; [discriminate|]. cbn in total, order.
    rewrite (sum_permutation _ _ _ order) in total. cbn in total.
    unfold level_fits. rewrite inner_traffic in *. lia.
  Qed.

  Lemma is_short_iff a name length {siblings inner first second} :
    label siblings = Some (Level inner first second) ->
    is_short a (Branch name length siblings) <->
    is_branch inner = true /\ a + length <= leaf_length second.
  Proof.
    intros (order & ranked & _)%label_spec. unfold is_short. cbn. rewrite existsb_exists.
    setoid_rewrite order. split.
    - intros ((c & [<-|[<-|[<-|[]]]] & ?) & far); try discriminate.
      split; [assumption | apply far; cbn; auto].
    - intros (? & ?). split; [exists inner; cbn; auto|].
      intros x [->|[[= <-]|[[= <-]|[]]]]; try discriminate; lia.
  Qed.

  Lemma long_chain_climbable b : forall a,
    nonnegative [b] -> long_chain Q a b -> climbable Q a b /\ is_branch b = true.
  Proof.
    induction b as [x|name length siblings IH] using node_induction;
      intros a signs ((p & whole) & long); [now apply chain_shape in whole|].
    split; [|reflexivity].
    assert (exists l, label siblings = Some l) as ([inner first second] & labelled)
      by (inversion whole; eapply label_exists; eassumption).
    pose proof (proj1 (label_spec _ _ _ _ labelled)) as order.
    destruct (chain_top whole order) as (fits & lower).
    rewrite nonnegative_branch, (nonnegative_permutation order) in signs.
    destruct signs as (? & (signs & two)%(nonnegative_app [inner])).
    rewrite !nonnegative_cons in two. inversion_clear long as [? ? not_short inner_long].
    rewrite (is_short_iff _ _ _ labelled) in not_short.
    apply (climbable_level _ _ _ _ _ _ _ _ labelled); try tauto.
    - destruct inner; [apply climbable_leaf; [assumption | now apply nonnegative_cons in signs]|].
      rewrite order in IH. apply (Forall_inv IH); [assumption|]. split; [eauto|].
      apply inner_long. cbn. rewrite order. now left.
    - intros. apply Z.lt_nge. tauto.
  Qed.

  (** ** From levels to the paper's chains *)

  Lemma level_is_chain name length {siblings inner y z} :
    Permutation siblings [inner; Tip y; Tip z] -> level_fits Q (demand_of inner) y z ->
    match inner with Tip x => is_light Q x | _ => exists p, chain Q p inner end ->
    exists p, chain Q p (Branch name length siblings).
  Proof.
    intros order fits lower. set (b := Branch name length siblings).
    destruct (level_leaves_light Q_positive _ _ _ fits) as (light_y & light_z).
    assert (stem_traffic : traffic Q (demand_of b) = traffic Q (demand_of inner) + 1).
    { rewrite <- (level_traffic Q_positive _ _ _ fits). cbn. rewrite (sum_permutation _ _ _ order).
      cbn. f_equal. lia. }
    assert (slack : 1 <= traffic Q (demand_of inner) /\ simplified Q [inner] /\
                    (is_branch inner = true ->
                     (2 * traffic Q (demand_of inner) - 1) * Q < 2 * demand_of inner)).
    { destruct inner as [x|? ? lower_siblings].
      - cbn. rewrite light_traffic by assumption. now splits; [|apply simplified_leaf|].
      - destruct lower as (p & smaller). destruct (chain_shape smaller) as (? & _ & stem_is).
        assert (2 <= p) by (clear - smaller; induction smaller; lia).
        splits; [lia | assumption | intros _].
        assert (exists c v w, Permutation lower_siblings [c; Tip v; Tip w]) as (c & v & w & shape)
          by (inversion smaller; eauto).
        destruct (chain_top smaller shape) as (lower_fits & _). cbn.
        rewrite (sum_permutation _ _ _ shape). cbn. rewrite Z.add_0_r, Z.add_assoc.
        rewrite (level_traffic Q_positive _ _ _ lower_fits). unfold level_fits in lower_fits. lia. }
    destruct slack as (? & (inner_simple & below_simple) & slack).
    assert (simple : simplified Q [b]).
    { split; [apply simplified_alone; unfold is_one_branch, can_unzip; split; [lia|]|].
      { rewrite stem_traffic. cbn [children b]. rewrite (sum_permutation _ _ _ order). cbn.
        rewrite !light_traffic by assumption. lia. }
      rewrite all_nodes_cons, app_nil_r. intros c [<-|inside]; cbn [children b] in *.
      - split; try setoid_rewrite order.
        + intros x [->|[[= <-]|[[= <-]|[]]]]; assumption.
        + intros c [<-|[<-|[<-|[]]]]; try discriminate. apply inner_simple. now left.
        + intros c [<-|[<-|[<-|[]]]]; try discriminate. apply inner_simple. now left.
        + now intros ? ? ? [] ?%Permutation_length.
        + intros v w others places (_ & _ & room).
          enough (Q < demand_of (Tip v) + demand_of (Tip w)) by (cbn in *; lia).
          unfold level_fits in fits.
          apply (two_of_three (fun c d => Q < demand_of c + demand_of d) places); cbn; nia.
        + intros host guest others places. unfold level_fits, is_light in *.
          apply (two_of_three (fun c d => is_branch c = true -> ~ can_slide Q c d) places);
            try discriminate; intros _; rewrite can_slide_iff; cbn; lia.
      - rewrite order in inside. cbn in inside. rewrite in_app_iff in inside.
        destruct inside as [inside|[<-|[<-|[]]]].
        + apply below_simple. cbn. now rewrite app_nil_r.
        + apply (simplified_leaf y light_y). now left.
        + apply (simplified_leaf z light_z). now left. }
    unfold level_fits in fits. destruct inner as [x|].
    - cbn [demand_of] in *. rewrite (light_traffic x lower) in *. exists 2.
      apply (two_chain _ _ x y z); auto. unfold can_group. lia.
    - destruct lower as (p & smaller). destruct (chain_shape smaller) as (_ & _ & stem_is).
      exists (p + 1). specialize (slack eq_refl).
      eapply higher_chain; try eassumption; lia.
  Qed.

  Lemma leaf_is_long a x : is_long a (Tip x).
  Proof. now split; [intros ([=] & _)|]. Qed.

  Lemma climbable_long_chain a b : climbable Q a b -> is_branch b = true -> long_chain Q a b.
  Proof.
    induction 1 as [|a name length siblings inner first second labelled lower IH fits _ _ long];
      [discriminate|]. intros _. pose proof (proj1 (label_spec _ _ _ _ labelled)) as order. split.
    - apply (level_is_chain _ _ order fits).
      destruct inner; [now inversion lower | now apply IH].
    - split; [rewrite (is_short_iff _ _ _ labelled); intros (?%long & ?); lia|].
      cbn. setoid_rewrite order. intros c [<-|[<-|[<-|[]]]]; try apply leaf_is_long.
      destruct inner; [apply leaf_is_long | now apply IH].
  Qed.
End Chains.
