(** Traffic is ceil(d / Q). Everything later uses these facts, and never the division. *)

From TreeCVRP Require Export Basics.Sums.

Section Traffic.
  Context {Q : Z} (Q_positive : 0 < Q).

  Lemma traffic_bounds d : (traffic Q d - 1) * Q < d <= traffic Q d * Q.
  Proof.
    unfold traffic. pose proof (Z.div_mod (- d) Q). pose proof (Z.mod_pos_bound (- d) Q). lia.
  Qed.

  Lemma traffic_is k d : (k - 1) * Q < d <= k * Q -> traffic Q d = k.
  Proof. pose proof (traffic_bounds d). nia. Qed.

  Lemma traffic_zero : traffic Q 0 = 0.
  Proof. apply traffic_is. lia. Qed.

  Lemma traffic_one d : 0 < d <= Q -> traffic Q d = 1.
  Proof. intros. apply traffic_is. lia. Qed.

  (** Serving k full loads lowers the traffic by at least k. *)
  Lemma traffic_falls k before after :
    k * Q + after <= before -> k + traffic Q after <= traffic Q before.
  Proof. pose proof (traffic_bounds before). pose proof (traffic_bounds after). nia. Qed.
End Traffic.
