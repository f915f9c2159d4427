; Works out what each event rests on while a book is certified. Raw Lisp, loaded after written.lisp.
;
; A fact is an event whose proof was skipped, an axiom, or a theorem that the author wrote in Lisp.
; A set of facts is an integer with a bit for each. ACL2's own record of a proof leaves out tau,
; termination analysis and some classes of rules, so the prover is watched instead: a rule counts
; once it applies, even in an attempt that is given up. What cannot be watched counts from then on.

(in-package "ACL2")

; Each is (name . assumed).
(defvar *facts* (make-array 0 :adjustable t :fill-pointer t))

; For each name, the facts that it rests on. A fact rests on itself.
(defvar *support* (make-hash-table :test 'eq))

; Since the written form or the calculational proof began.
(defvar *facts-used* 0)

(defvar *unwatched-facts* 0)
(defvar *tau-facts* 0)

; ACL2 does not prove a constraint again that an earlier functional instance has proved.
(defvar *instance-facts* 0)
(defvar *instantiating* nil)

; For each function, (facts . functions) of the tau rules that apply only to calls of it.
(defvar *tau-signatures* (make-hash-table :test 'eq))
(defvar *tau-changes* nil)

(defvar *called-functions* (make-hash-table :test 'eq))

(defparameter *watched-classes*
  '(:rewrite :linear :type-prescription :compound-recognizer :forward-chaining :definition :elim :generalize
    :induction :tau-system))

(defun support-of (name)
  (gethash name *support* 0))

(defun use-facts (facts)
  (unless (eql facts 0) (setq *facts-used* (logior *facts-used* facts))))

(defun use-name (name)
  (use-facts (support-of name)))

(defun for-each-symbol (action tree)
  (loop while (consp tree) do (for-each-symbol action (pop tree)))
  (when (and tree (symbolp tree)) (funcall action tree)))

(around add-to-tag-tree (tag val)
  (when (and (eq tag 'lemma) (consp val)) (use-name (cadr val)))
  (proceed))

(around add-fc-derivations (rune)
  (use-name (cadr rune))
  (proceed))

(around translate-lmi (lmi wrld)
  (for-each-symbol (lambda (word)
                     (use-name word)
                     (use-name (deref-macro-name word (macro-aliases wrld))))
                   lmi)
  (proceed))

(around translate-lmi/functional-instance ()
  (setq *instantiating* t)
  (use-facts *instance-facts*)
  (proceed))

;;; Tau

(defun use-tau-signatures (pending world)
  (let ((seen (make-hash-table :test 'eq)))
    (loop while pending
          for name = (pop pending)
          unless (shiftf (gethash name seen) t)
          do (destructuring-bind (facts . functions) (gethash name *tau-signatures* '(0))
               (use-facts facts)
               (setq pending (append functions pending))
               (when (gethash name *introducing-forms*)
                 (setq pending (all-fnnames1 nil (getpropc name 'unnormalized-body *t* world) pending)))))))

(defvar *tau-clause* nil)

(around tau-clausep (clause)
  (let ((*tau-clause* clause)) (proceed)))

(around tau-clause1p (wrld)
  (multiple-value-bind (proved calist) (proceed)
    (when (eq proved t)
      (use-facts *tau-facts*)
      (when (plusp (hash-table-count *tau-signatures*))
        (use-tau-signatures (all-fnnames-lst *tau-clause*) wrld)))
    (values proved calist)))

(around tau-visit-event (wrld)
  (multiple-value-bind (failed after state) (proceed)
    (setq *tau-changes* (and (not failed) (ldiff after wrld)))
    (values failed after state)))

(defun note-tau-rules (facts functions)
  (loop for (name property) in *tau-changes*
        do (case property
             ((signature-rules-form-1 signature-rules-form-2 big-switch)
              (destructuring-bind (earlier . others) (gethash name *tau-signatures* '(0))
                (setf (gethash name *tau-signatures*) (cons (logior facts earlier) (union functions others)))))
             (t (unless (member name '(tau-runes tau-lost-runes))
                  (setq *tau-facts* (logior *tau-facts* facts)))))))

;;; Events

(defun subjects-of (event world)
  (if (eq (access-event-tuple-type event) 'verify-guards)
      (let ((name (deref-macro-name (event-label event) (macro-aliases world))))
        (and (symbolp name) (or (getpropc name 'recursivep nil world) (list name))))
    (event-names event)))

(defun functions-stated (name world)
  (all-fnnames-lst
   (if (function-symbolp name world)
       (list (getpropc name 'unnormalized-body *t* world) (getpropc name 'guard *t* world))
     (theorem-and-corollaries name world))))

(defun own-fact (event)
  (let* ((type (access-event-tuple-type event))
         (assumed (or (eq type 'defaxiom) (access-event-tuple-skipped-proofs-p event)))
         (is-lemma (and (eq type 'defthm) *running-form* (eq (written-kind *running-form*) :theorem))))
    (if (or assumed is-lemma)
        (ash 1 (vector-push-extend (cons (event-label event) (and assumed t)) *facts*))
      0)))

(defun use-proof (event ttree world)
  (dolist (rune (all-runes-in-ttree ttree nil)) (use-name (cadr rune)))
  (for-each-symbol (lambda (word) (when (function-symbolp word world) (use-name word)))
                   (access-event-tuple-form event))
  (use-facts *unwatched-facts*)
  (when (shiftf *instantiating* nil) (setq *instance-facts* (logior *instance-facts* *facts-used*))))

(defun acts-unwatched-p (name type world)
  "Verified guards change how the earlier callers of a function are evaluated."
  (if (eq type 'verify-guards)
      (gethash name *called-functions*)
    (notevery (lambda (class) (member (car class) *watched-classes*)) (getpropc name 'classes nil world))))

(defun note-support (event ttree world)
  "A second pass proves nothing, but it works out the types of functions and the tau rules again."
  (let* ((type (access-event-tuple-type event))
         (names (subjects-of event world))
         (functions (loop for name in names append (functions-stated name world)))
         (adds (or (second-pass-p) (eq type 'verify-guards))))
    (unless (second-pass-p)
      (mapc #'use-name (set-difference functions names))
      (use-proof event ttree world))
    (let ((facts (cond ((not (second-pass-p)) (logior *facts-used* (own-fact event)))
                       ((member type '(defun defuns)) *facts-used*)
                       (t 0))))
      (dolist (name names)
        (let ((all (setf (gethash name *support*) (if adds (logior facts (support-of name)) facts))))
          (unless (eql all 0)
            (note-tau-rules all functions)
            (when (acts-unwatched-p name type world) (setq *unwatched-facts* (logior *unwatched-facts* all)))))))
    (when (member type '(defun defuns))
      (dolist (name (set-difference functions names)) (setf (gethash name *called-functions*) t)))))

(around install-event (ev-type ttree)
  (setq *tau-changes* nil)
  (multiple-value-bind (failed value state) (proceed)
    (let* ((world (w state))
           (event (and (not failed) (cddr (car (scan-to-event world))))))
      (when (and event (not (eq ev-type 'encapsulate)))
        (note-introduction event))
      (when (and event (member ev-type '(defthm defaxiom defun defuns defchoose verify-guards)))
        (when (or (plusp (length *facts*)) (not (second-pass-p)))
          (note-support event ttree world))
        (unless (or *running-form* (and (access-event-tuple-local-p event) (not (second-pass-p))))
          (setq *facts-used* 0))))
    (values failed value state)))

(around trans-eval-no-warning (form)
  (if (starts-written-form form)
      (multiple-value-prog1 (progn (setq *facts-used* 0) (proceed)) (setq *facts-used* 0))
    (proceed)))
