(** A vehicle that makes no stop is a 4/3-approximate tour set in any tree. A canary rests on it. *)

From TreeCVRP Require Export Paper.TourSets.

Lemma idling_is_free T : tours_cost T [Tour 1 []] = tours_cost T [].
Proof.
  apply sum_ext. intros b _. f_equal. unfold crossings, crosses. cbn [sum stops vehicles existsb].
  now induction (leaves_of b).
Qed.

Lemma nothing_pays Q : pays_locally Q 0 [] (TourSet [] 0 []).
Proof. split; [|cbn; lia]. split; cbn; try easy. split; [constructor | easy]. Qed.

Lemma some_vehicle_can_idle Q T :
  0 < Q ->
  exists a before set T', replaces before (map Tip (left_over set)) a T T' /\
    tours set <> [] /\ approximate_anywhere 4 3 Q a before set.
Proof.
  intros Q_positive. exists 0, [], (TourSet [Tour 1 []] 0 []), T.
  splits; [now apply replaces_here with T | easy|]. intros U U' formed change.
  destruct (paying_locally_is_approximate Q 0 [] _ Q_positive (nothing_pays Q) U U' formed change)
    as (? & (_ & delivers) & ? & ?).
  unfold approximate. cbn [tours]. rewrite idling_is_free. splits; try tauto.
  split; [|exact delivers]. intros t [<-|[]]. cbn. splits; [lia.. | constructor].
Qed.
