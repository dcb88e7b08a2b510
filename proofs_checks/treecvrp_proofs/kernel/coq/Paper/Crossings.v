(** Which edges a vehicle crosses, and the nodes and leaves of one level of a chain. *)

From TreeCVRP Require Export Paper.TourSets Steps.Chains.

(** ** Crossing an edge *)

Definition stops_below (stops : list (leaf * Z)) b := crosses (Tour 1 stops) b.

Lemma stops_below_iff stops b :
  stops_below stops b = true <->
  exists x y, In x (leaves_of b) /\ In y (map fst stops) /\ leaf_name x = leaf_name y.
Proof.
  change (stops_below stops b) with (hits (visits (Tour 1 stops)) (leaves_of b)).
  rewrite hits_iff. setoid_rewrite visits_iff. setoid_rewrite in_map_iff. split.
  - intros (x & ? & y & amount & ? & ?). exists x, y. splits; auto. now exists (y, amount).
  - intros (x & y & ? & ((? & amount) & <- & ?) & ?). eauto 6.
Qed.

Lemma stops_below_app first later b :
  stops_below (first ++ later) b = stops_below first b || stops_below later b.
Proof.
  apply eq_true_iff_eq. rewrite orb_true_iff, !stops_below_iff, map_app.
  setoid_rewrite in_app_iff. firstorder.
Qed.

Lemma stops_below_inside stops b :
  stops <> [] -> incl (map fst stops) (leaves_of b) -> stops_below stops b = true.
Proof.
  destruct stops as [|(x & amount) later]; [easy|]. intros _ inside. apply stops_below_iff.
  exists x, x. splits; [apply inside|..]; cbn; auto.
Qed.

Definition apart (leaves others : list leaf) :=
  forall x y, In x leaves -> In y others -> leaf_name x <> leaf_name y.

Lemma stops_below_outside stops b leaves :
  incl (map fst stops) leaves -> apart (leaves_of b) leaves -> stops_below stops b = false.
Proof.
  intros inside distinct. apply not_true_is_false.
  intros (x & y & here & there%inside & same)%stops_below_iff. exact (distinct x y here there same).
Qed.

Lemma leaves_of_node T e : In e (all_nodes T) -> incl (leaves_of e) (all_leaves T).
Proof.
  intros member x below. revert member.
  induction T using forest_induction; cbn; rewrite ?in_app_iff; intuition (subst; cbn in *; tauto).
Qed.

(** ** One level *)

Section Level.
  Context {name length : Z} {children : forest} {inner : node} {first second : leaf}.
  Hypothesis labelled : label children = Some (Level inner first second).
  Notation b := (Branch name length children).

  Lemma level_leaves x :
    In x (leaves_of b) <-> In x (leaves_of inner) \/ first = x \/ second = x.
  Proof.
    cbn. rewrite (proj1 (label_spec _ _ _ _ labelled)). cbn. rewrite in_app_iff. cbn. tauto.
  Qed.

  Lemma level_well_formed :
    well_formed [b] ->
    well_formed [inner] /\ apart (leaves_of inner) [first; second] /\
    leaf_name first <> leaf_name second.
  Proof.
    intros (_ & formed)%well_formed_inside. destruct (label_spec _ _ _ _ labelled) as (order & _).
    destruct (well_formed_parts (part := [inner]) order formed) as (? & (distinct & _) & separate).
    splits; [assumption | |inversion_clear distinct; cbn in *; intuition auto].
    intros x y below top same. apply (separate (leaf_name x)).
    - apply leaf_name_in_names. cbn. now rewrite app_nil_r.
    - rewrite same. now apply leaf_name_in_names.
  Qed.
End Level.
