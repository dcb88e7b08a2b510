(** A finer unit of demand changes neither validity, nor LB, nor the cost of any routes. *)

From TreeCVRP Require Export Instances.Walks.

Lemma finer_demand k I v : demand (finer k I) v = k * demand I v.
Proof. unfold demand. cbn. now rewrite <- (map_nth (Z.mul k)), Z.mul_0_r. Qed.

Lemma finer_below k I e v : below (finer k I) e v = below I e v.
Proof.
  unfold below. generalize v at 2 4. intros steps. revert v.
  induction steps as [|steps IH]; intros; cbn; now rewrite ?IH.
Qed.

Lemma finer_valid k I : 0 < k -> valid I -> valid (finer k I).
Proof.
  intros ? [? ? ? signs ? ordered]. split; auto.
  - cbn. now rewrite map_length.
  - cbn. lia.
  - intros v. rewrite finer_demand. destruct (signs v). split; [assumption | lia].
  - intros v ?. rewrite finer_below. now apply ordered.
Qed.

Lemma finer_lower_bound k I : 0 < k -> valid I -> lower_bound (finer k I) = lower_bound I.
Proof.
  intros ? []. apply sum_ext. intros e _. f_equal.
  replace (demand_below (finer k I) e) with (k * demand_below I e).
  - unfold traffic. cbn. rewrite <- Z.mul_opp_r, Z.div_mul_cancel_l; lia.
  - unfold demand_below. rewrite sum_scale. apply sum_ext. intros v _.
    rewrite finer_below, finer_demand. destruct (below I e v); cbn; lia.
Qed.

Lemma finer_distance k I u v : distance (finer k I) u v = distance I u v.
Proof. apply sum_ext. intros e _. now rewrite !finer_below. Qed.

Lemma finer_cost k I routes : cost (finer k I) routes = cost I routes.
Proof.
  apply sum_ext. intros [count deliveries] _. f_equal. generalize 0%nat.
  induction (map fst deliveries) as [|v rest IH]; intros; cbn [walk].
  all: now rewrite finer_distance, ?IH.
Qed.

Lemma lower_bound_le_finer_cost k I routes :
  0 < k -> valid I -> feasible (finer k I) routes -> lower_bound I <= cost I routes.
Proof.
  intros. rewrite <- (finer_lower_bound k), <- (finer_cost k) by assumption.
  apply lower_bound_le_cost; auto using finer_valid.
Qed.
