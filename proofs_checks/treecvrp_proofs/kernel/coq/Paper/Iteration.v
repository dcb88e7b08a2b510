(** Lemmas 6 and 7: a simplified tree has a tour set to offer until its root is settled. *)

From TreeCVRP Require Export Paper.Structure Paper.ChainTours.

Section Iteration.
  Context (Q : Z) (Q_positive : 0 < Q).

  (** What Lemma 8 starts from. *)
  Lemma unsettled_leaves_are_heavy a b x y z others :
    simplified Q [b] -> minimally_unsettled Q a b ->
    Permutation (children b) (Tip x :: Tip y :: Tip z :: others) -> are_heavy Q x y z.
  Proof.
    intros simple (unsettled & lower) order. unfold are_heavy.
    splits; try (apply (simplified_children simple); rewrite order; cbn; auto).
    destruct (three_leaves_of Q_positive simple order) as [two|]; [|assumption].
    destruct unsettled. right. split; [eauto|].
    destruct (chain_long_or_short a 2 b two lower) as [|(some_branch & _)]; [assumption|].
    apply existsb_exists in some_branch as (c & member & ?).
    assert (length (children b) = 3%nat) as three
      by (inversion two; erewrite Permutation_length by eassumption; reflexivity).
    rewrite order in three, member. destruct others; [|discriminate].
    now destruct member as [<-|[<-|[<-|[]]]].
  Qed.

  (** What Lemma 9 starts from. *)
  Lemma short_chain_top a p b inner y z :
    chain Q p b -> is_short a b -> Permutation (children b) [inner; Tip y; Tip z] ->
    is_light Q y /\ is_light Q z /\ Q < leaf_demand y + leaf_demand z /\
    a + stem b <= leaf_length y /\ a + stem b <= leaf_length z.
  Proof.
    intros whole (_ & far) order. destruct (chain_top Q_positive whole order) as (fits & _).
    destruct (level_leaves_light Q_positive _ _ _ fits).
    splits; try assumption; [apply fits|..]; apply far; rewrite order; cbn; auto.
  Qed.

  (** Somewhere in T, which hangs at distance a, some siblings have a nonempty tour set. *)
  Definition offers a T :=
    exists depth before set T', replaces before (map Tip (left_over set)) depth T T' /\
      tours set <> [] /\ approximate_anywhere 4 3 Q (a + depth) before set.

  Lemma offers_here a T before others set :
    Permutation T (before ++ others) -> tours set <> [] ->
    approximate_anywhere 4 3 Q a before set -> offers a T.
  Proof.
    intros. eexists 0, before, set, _. rewrite Z.add_0_r.
    split; [now apply replaces_here with others | auto].
  Qed.

  Lemma offers_within a name length siblings T :
    In (Branch name length siblings) T -> offers (a + length) siblings -> offers a T.
  Proof.
    intros (earlier & later & ->)%in_split (depth & before & set & inside & change & ?).
    eexists (length + depth), before, set, _. rewrite Z.add_assoc.
    split; [apply replaces_within, change | assumption].
  Qed.

  Lemma each_case_offers a b :
    nonnegative (children b) -> simplified Q [b] -> one_of_three_cases Q a b ->
    offers (a + stem b) (children b).
  Proof.
    intros signs (below & _)%simplified_children
      [(c & c' & others & order & long & long')|
       [(x & y & z & others & order & heavy)|(p & whole & short)]].
    - apply (nonnegative_permutation order), (nonnegative_app [c])
        in signs as (? & (? & _)%(nonnegative_app [c'])).
      apply (long_chain_climbable Q_positive) in long as (? & ?), long' as (? & ?); try tauto.
      apply (offers_here _ _ [c; c'] _ (sibling_chains Q (a + stem b) c c') order).
      + intros (_ & (_ & [=])%app_eq_nil)%app_eq_nil.
      + now apply sibling_chains_approximate.
    - assert (is_light Q x /\ is_light Q y /\ is_light Q z) as (? & ? & ?)
        by (splits; apply below; rewrite order; cbn; auto).
      destruct (Z.le_gt_cases (a + stem b) (leaf_length x + leaf_length y + leaf_length z)).
      + eapply (offers_here _ _ [_; _; _] _ _ order), three_leaves_near_approximate; easy || lia.
      + eapply (offers_here _ _ [_; _; _] _ _ order), three_leaves_far_approximate; try easy;
          [|lia].
        unfold three_leaves_far. now destruct (sort_three x y z) as [[]].
    - assert (exists inner y z, Permutation (children b) [inner; Tip y; Tip z])
        as (inner & y & z & order) by (inversion whole; eauto).
      apply (offers_here _ _ [Tip y; Tip z] [inner] (one_tour_each (a + stem b) [y; z]));
        [rewrite order; rearrange | easy|].
      pose proof (short_chain_top _ _ _ _ _ _ whole short order). now apply short_chain_approximate.
  Qed.

  Lemma settled_or_offers T : forall a,
    nonnegative T -> simplified Q T -> (forall b, In b T -> settled Q a b) \/ offers a T.
  Proof.
    enough (forall T a whole, incl T whole -> nonnegative T -> simplified Q whole ->
                              Forall (settled Q a) T \/ offers a whole) as by_parts
      by (intros a; rewrite <- Forall_forall; now apply by_parts).
    clear T. induction T as [|x T IH|name length inside T IH_inside IH] using forest_induction;
      intros a whole part signs simple; [now left|..];
      apply incl_cons_inv in part as (member & part);
      apply nonnegative_cons in signs as (_ & _ & inside_signs & signs);
      (destruct (IH a whole part signs simple); [|now right]).
    - left. constructor; [|assumption]. left. now apply (light_traffic Q_positive), simple.
    - pose proof (simplified_member simple member) as own.
      destruct (IH_inside (a + length) inside (incl_refl _) inside_signs (simplified_children own))
        as [lower|]; [|right; eapply offers_within; eassumption].
      rewrite Forall_forall in lower.
      destruct (settled_or_a_case Q_positive a _ own lower) as [|case]; [left; now constructor|].
      right. apply (offers_within _ _ _ _ _ member). now apply each_case_offers in case.
  Qed.

  Theorem settled_root_is_served T :
    well_formed T -> (forall b, In b T -> can_condense Q b \/ long_chain Q 0 b) ->
    exists ts, solves Q ts T /\ 3 * tours_cost T ts <= 4 * sum (bound Q) T.
  Proof.
    intros formed each. apply (settled_root_within_four_thirds Q_positive T formed).
    intros b member. destruct (each b member) as [|long]; [now left | right].
    apply (long_chain_climbable Q_positive); [|assumption].
    apply in_split in member as (earlier & later & ->).
    now destruct formed as (_ & (_ & (? & _)%(nonnegative_app [b]))%nonnegative_app).
  Qed.
End Iteration.
