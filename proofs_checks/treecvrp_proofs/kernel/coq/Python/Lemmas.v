(** The paper's lemmas, of the translated steps: each joins a tie with a proof on the model. *)

From TreeCVRP Require Export Python.Conditions Paper.ChainTours Paper.Safety Paper.Structure.
Import Calls.

Section Lemmas.
  Context (Q : Z) (Q_positive : 0 < Q).

  (** ** Safe steps *)

  Lemma py_splice_safe b child :
    children b = [child] ->
    returns (call py_splice (of_node Q b) Q) (of_node Q (lengthen (stem b) child)) /\
    safe_anywhere Q [b] [lengthen (stem b) child].
  Proof.
    intros only. split; [|now apply splice_safe].
    destruct b; cbn in only; [discriminate|]. subst. apply splice_returns.
  Qed.

  Lemma py_unzip_safe b :
    is_branch b = true -> can_unzip Q b ->
    returns (call py_unzip (of_node Q b) Q) (of_forest Q (unzip b)) /\
    safe_anywhere Q [b] (unzip b).
  Proof. split; [destruct b; [discriminate | apply unzip_returns] | now apply unzip_safe]. Qed.

  Lemma py_slide_safe host guest :
    is_branch host = true -> can_slide Q host guest ->
    returns (call py_slide (of_node Q host) (of_node Q guest) Q) (of_node Q (slide host guest)) /\
    safe_anywhere Q [host; guest] [slide host guest].
  Proof.
    split; [destruct host; [discriminate | now apply slide_returns] | now apply slide_safe].
  Qed.

  (** ** Tour sets *)

  Notation resolves a before step :=
    (exists set, returns step (of_tour_set set) /\ left_over set = [] /\
                 approximate_anywhere 4 3 Q a before set).

  Lemma py_peel_exact (a : Z) (x : leaf) :
    Q <= leaf_demand x ->
    exists set, returns (call py_peel x a Q) (of_tour_set set) /\
      Forall (is_light Q) (left_over set) /\ approximate_anywhere 1 1 Q a [Tip x] set.
  Proof.
    intros. exists (peel Q a x). splits; [now apply peel_returns | | now apply peel_approximate].
    pose proof (full_loads_bounds Q_positive (leaf_demand x)). cbn - [full_loads].
    compare_cases; repeat constructor; cbn - [full_loads]; lia.
  Qed.

  Lemma py_three_leaves_near_approximate (a : Z) x y z (three := [Tip x; Tip y; Tip z]) :
    are_heavy Q x y z -> is_near a x y z ->
    resolves a three (call py_three_leaves_near (of_forest Q three) a Q).
  Proof.
    intros (? & ? & ? & ?) ?. eexists. splits; [apply three_leaves_near_returns | easy|].
    apply three_leaves_near_approximate; auto with zarith.
  Qed.

  Lemma py_three_leaves_far_approximate (a : Z) x y z (three := [Tip x; Tip y; Tip z]) :
    are_heavy Q x y z -> ~ is_near a x y z ->
    exists set, returns (call py_three_leaves_far (of_forest Q three) a Q) (of_tour_set set) /\
      length (left_over set) = 2%nat /\ approximate_anywhere 4 3 Q a three set.
  Proof.
    unfold is_near. intros (? & ? & ? & ?) ?. eexists. splits; [apply three_leaves_far_returns|..].
    - unfold three_leaves_far. now destruct (sort_three x y z) as [[]].
    - apply three_leaves_far_approximate; auto with zarith.
  Qed.

  Lemma py_short_chain_approximate (a : Z) inner y z :
    is_light Q y -> is_light Q z -> Q < leaf_demand y + leaf_demand z ->
    a <= leaf_length y -> a <= leaf_length z ->
    resolves a [Tip y; Tip z] (call py_short_chain (of_top Q inner y z) a Q).
  Proof.
    intros. eexists. splits; [apply short_chain_returns | easy | now apply short_chain_approximate].
  Qed.

  Lemma py_root_chain_approximate b :
    well_formed [b] -> long_chain Q 0 b ->
    resolves 0 [b] (call py_root_chain (of_node Q b) Q).
  Proof.
    intros (_ & signs) (? & ?)%(long_chain_climbable Q_positive _ _ signs). exists (cascade Q 0 b).
    splits; [now apply root_chain_returns | easy | now apply root_chain_approximate].
  Qed.

  Lemma py_sibling_chains_approximate (a : Z) b b' :
    well_formed [b; b'] -> long_chain Q a b -> long_chain Q a b' ->
    resolves a [b; b'] (call py_sibling_chains (of_forest Q [b; b']) a Q).
  Proof.
    intros (_ & (signs & signs')%(nonnegative_app [b] [b']))
           (? & ?)%(long_chain_climbable Q_positive _ _ signs)
           (? & ?)%(long_chain_climbable Q_positive _ _ signs').
    exists (sibling_chains Q a b b').
    splits; [now apply sibling_chains_returns | easy | now apply sibling_chains_approximate].
  Qed.

  (** ** The cascade *)

  Lemma cascade_follows_pattern a b :
    climbable Q a b -> well_formed [b] -> follows_cascade_pattern Q (tours (cascade Q a b)) b.
  Proof.
    intros climbs formed. split; [now apply all_cross_the_stem|]. revert formed.
    induction climbs as [|a name length siblings inner y z labelled climbs IH]; intros formed v.
    { now intros [<-|[]]. }
    destruct (level_crossings Q_positive labelled climbs formed) as (same & once & twice).
    destruct (label_spec _ _ _ _ labelled) as (order & ranked & lowest).
    cbn [nodes_of In]. rewrite order at 2. cbn [flat_map]. rewrite in_app_iff.
    intros [<-|[within|[<-|[<-|[]]]]] branch; try discriminate.
    - exists inner, y, z. splits; try assumption.
      + cbn. setoid_rewrite order. intros x [->|[[= <-]|[[= <-]|[]]]]; cbn in lowest; lia.
      + rewrite same by (destruct inner; now left). now apply all_cross_the_stem.
    - apply well_formed_inside in formed as (_ & formed).
      apply (@well_formed_parts _ [inner] _ order) in formed as (formed & _).
      destruct (IH formed v within branch) as (c & y' & z' & shape & ?).
      exists c, y', z'. rewrite !same; [tauto|..];
        apply (child_is_node _ _ _ within); rewrite shape; cbn; auto.
  Qed.

  Lemma py_cascade_serves (a : Z) b :
    well_formed [b] -> long_chain Q a b ->
    exists set, returns (call py_cascade (of_node Q b) a Q) (of_tour_set set) /\
      solves Q (tours set) [b] /\ sum vehicles (tours set) = traffic Q (demand_of b) /\
      (forall t, In t (removelast (tours set)) -> load t = Q) /\
      follows_cascade_pattern Q (tours set) b /\
      stated_cost set = tours_cost [b] (tours set) + 2 * a * traffic Q (demand_of b).
  Proof.
    intros formed (? & ?)%(long_chain_climbable Q_positive _ _ (proj2 formed)).
    exists (cascade Q a b). splits; [now apply cascade_returns | now apply cascade_solves |
      now apply cascade_vehicles | now apply cascade_full | now apply cascade_follows_pattern |
      now apply cascade_cost].
  Qed.
End Lemmas.
