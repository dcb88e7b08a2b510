(** A tour set that is approximate among some siblings is approximate in any tree around them. *)

From TreeCVRP Require Export Paper.Replacement.

Lemma replaces_permutation {before reordered after a T T'} :
  Permutation before reordered -> replaces before after a T T' -> replaces reordered after a T T'.
Proof.
  intros order. induction 1 as [others|]; [|now constructor].
  apply (replaces_here _ _ others); [now rewrite <- order | assumption].
Qed.

Lemma approximate_in_any_order {p q Q a before set} reordered :
  approximate_anywhere p q Q a reordered set -> Permutation before reordered ->
  approximate_anywhere p q Q a before set.
Proof. intros local order T T' formed change%(replaces_permutation order). auto. Qed.

(** A ratio of 1 is within 4/3. *)
Lemma exact_is_four_thirds {Q set T T'} :
  well_formed T -> approximate 1 1 Q set T T' -> approximate 4 3 Q set T T'.
Proof.
  intros (_ & signs) (formed' & served & true_cost & ratio & unchanged).
  enough (0 <= tours_cost T (tours set)) by (unfold approximate; splits; auto; lia).
  apply sum_nonneg. intros b (? & _)%signs. apply Z.mul_nonneg_nonneg; [lia|].
  apply sum_nonneg. intros t (? & _)%served. destruct crosses; cbn; lia.
Qed.

(** If the set serves k full loads, the path above the siblings loses at least k vehicles. *)
Lemma approximate_by_drop k {p q Q a before set} (after := map Tip (left_over set)) :
  0 < Q -> 0 <= p ->
  (well_formed before -> sound_among Q a before set) ->
  k * Q <= sum demand_of before - sum demand_of after ->
  (0 <= a -> nonnegative before -> q * stated_cost set <= p * guaranteed_drop before after Q a k) ->
  approximate_anywhere p q Q a before set.
Proof.
  intros Q_positive sign sound loads ratio T T' formed change.
  destruct (replaces_well_formed_before change formed) as (formed_before & deep).
  destruct (sound formed_before) as [formed_after in_place served busy true_cost].
  unfold approximate. splits.
  - apply (replaces_well_formed change formed formed_after).
    intros name (b & <- & (? & (x & <- & left)%in_map_iff & [<-|[]])%in_flat_map)%in_map_iff _.
    destruct (in_place x left) as (y & member & same & _). cbn [name_of]. rewrite <- same.
    apply leaf_name_in_names, in_flat_map. exists (Tip y). cbn. auto.
  - exact (replaces_serves change served).
  - now rewrite (replaces_tours_cost change formed formed_after served busy).
  - rewrite (ratio deep (proj2 formed_before)). apply Z.mul_le_mono_nonneg_l; [assumption|].
    exact (guaranteed_drop_le k change Q_positive formed loads).
  - exact (left_over_costs_no_more change formed formed_after in_place).
Qed.

(** ** Tour sets side by side *)

Lemma sound_among_nothing Q a : sound_among Q a [] (TourSet [] 0 []).
Proof. split; try easy; [split; [constructor | easy] | cbn; lia]. Qed.

Lemma tours_cost_elsewhere {Q ts part others} :
  solves Q ts part -> (forall name, In name (names part) -> ~ In name (names others)) ->
  tours_cost others ts = 0.
Proof.
  intros solved apart. rewrite tours_cost_by_reach. apply sum_zero. intros t member.
  rewrite reach_missed; [lia|]. apply hits_none.
  intros name outside (x & ?%leaf_name_in_names & <-)
    %(stops_at_leaves solved nonnegative_nil member).
  now apply apart in outside.
Qed.

Lemma tours_cost_of_parts T U ts : tours_cost (T ++ U) ts = tours_cost T ts + tours_cost U ts.
Proof. unfold tours_cost. now rewrite flat_map_app, sum_app. Qed.

(** Two sets that each resolve their own siblings resolve them all together. *)
Lemma sound_among_both {Q a} T U ts us cost cost' :
  (well_formed T -> sound_among Q a T (TourSet ts cost [])) ->
  (well_formed U -> sound_among Q a U (TourSet us cost' [])) ->
  well_formed (T ++ U) -> sound_among Q a (T ++ U) (TourSet (ts ++ us) (cost + cost') []).
Proof.
  intros one other (formed & formed' & apart)%(well_formed_parts (Permutation_refl _)).
  destruct (one formed) as [? _ served busy true_cost].
  destruct (other formed') as [_ _ served' busy' true_cost'].
  cbn [tours stated_cost left_over map] in *. split; cbn [tours stated_cost left_over map].
  - assumption.
  - easy.
  - destruct served as (? & exact), served' as (? & exact'). split; [intros t [|]%in_app_or; auto|].
    intros name. specialize (exact name). specialize (exact' name).
    unfold demand_at, delivered in *. rewrite flat_map_app, !sum_app. cbn in *. lia.
  - intros t [|]%in_app_or; auto.
  - rewrite tours_cost_by_reach, !sum_app, <- !tours_cost_by_reach, !tours_cost_of_parts.
    rewrite (tours_cost_elsewhere served apart), (tours_cost_elsewhere (others := T) served');
      [lia|]. now intros name ? ?%apart.
Qed.

Theorem paying_locally_is_approximate Q a before set :
  0 < Q -> pays_locally Q a before set -> approximate_anywhere 4 3 Q a before set.
Proof.
  intros Q_positive (? & ratio). eapply approximate_by_drop; [easy..| |intros _ _; exact ratio].
  rewrite Z.mul_comm. now apply Z.mul_div_le.
Qed.
