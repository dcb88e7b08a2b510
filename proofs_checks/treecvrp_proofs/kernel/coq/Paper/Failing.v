(** What must hold of something that is safe or approximate anywhere, in a form that computes. *)

From TreeCVRP Require Export Paper.Examples Paper.Replacement.

Lemma replaces_all before after : replaces before after 0 before after.
Proof. apply replaces_here with []; now rewrite app_nil_r. Qed.

Lemma safe_at_the_root Q before after :
  safe_anywhere Q before after -> well_formed before -> safe Q before after.
Proof. intros anywhere formed. apply (anywhere 0); auto using replaces_all. Qed.

(** Refutes [_ /\ safe_anywhere Q before after], where LB changes. *)
Ltac moves_bound := intros (_ & (_ & same & _)%safe_at_the_root); [discriminate same | check].

(** Under a stem of length a, the tours are not too dear, and are driven by whole vehicles. *)
Lemma approximate_under_a_stem p q Q a before set :
  approximate_anywhere p q Q a before set -> well_formed [Branch 0 a before] ->
  q * stated_cost set <=
    p * (bound Q (Branch 0 a before) - bound Q (Branch 0 a (map Tip (left_over set)))) /\
  forallb (fun t => (1 <=? vehicles t) && (load t <=? Q)) (tours set) = true.
Proof.
  intros anywhere formed.
  pose proof (replaces_within _ _ 0 0 a _ _ [] [] (replaces_all before (map Tip (left_over set))))
    as change.
  rewrite Z.add_0_r in change. destruct (anywhere _ _ formed change) as (_ & (fit & _) & _ & ? & _).
  cbn [app sum] in *. rewrite !Z.add_0_r in *. split; [assumption|].
  apply forallb_forall. intros t (? & ? & _)%fit. apply andb_true_intro. split; now apply Z.leb_le.
Qed.

(** Refutes [approximate_anywhere p q Q a before set]. *)
Ltac not_approximate :=
  intros (ratio & fit)%approximate_under_a_stem; [now compute in ratio, fit | check].
