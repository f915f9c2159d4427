; Finds what was assumed rather than proved between two worlds. Raw Lisp, loaded after hooks.lisp.
;
; ACL2 marks each event whose proofs were skipped, whichever macro or setting skipped them, and the
; assumptions are read off those marks. Local events leave the world with their marks, so the first
; pass of every encapsulate and of certify-book is watched as it ends.

(in-package "ACL2")

(defun events-since (old-world &optional (world (w *the-live-state*)))
  "The event tuples that WORLD has beyond OLD-WORLD, oldest first."
  (let ((last (max-absolute-event-number old-world))
        (events nil))
    (tagbody
     next (setq world (scan-to-event world))
          (if (> (access-event-tuple-number (cddr (car world))) last)
              (progn (setq events (cons (cddr (car world)) events) world (cdr world))
                     (go next))))
    events))

(defun event-names (event)
  (let ((names (access-event-tuple-namex event)))
    (cond ((listp names) names) ((symbolp names) (list names)))))

(defun skipped-events (events)
  "An encapsulate only groups other events, and no proof can use an attachment."
  (remove-if (lambda (event) (member (access-event-tuple-type event) '(encapsulate defattach)))
             (remove-if-not #'access-event-tuple-skipped-proofs-p events)))

;;; Terms as people read them

; A file can add to this table, and could so print its own function as +.
(defvar *own-untranslations* (untrans-table (w *the-live-state*)))

(defun logical-term (term)
  (remove-guard-holders-weak term nil))

(defun readable-term (term)
  (untranslate1 (logical-term term) nil *own-untranslations* nil (w *the-live-state*)))

;;; Assumptions

(defun theorem-with-corollaries (name world)
  "A rule class can carry a formula of its own, which is assumed along with the theorem."
  (conjoin (remove-duplicates
            (cons (getpropc name 'theorem *t* world)
                  (mapcar (lambda (class) (or (cadr (assoc-keyword :corollary (cdr class))) *t*))
                          (getpropc name 'classes nil world)))
            :test #'equal :from-end t)))

(defun defining-equation (name world)
  (list 'equal (cons name (formals name world)) (getpropc name 'unnormalized-body nil world)))

(defun guard-assumptions (name world)
  "Verified guards let the prover run a function as raw Lisp, so they are assumed too."
  (let ((obligation (and (eq (symbol-class name world) :common-lisp-compliant)
                         (guard-theorem name :limited nil world *the-live-state*))))
    (and obligation
         (not (equal obligation *t*))
         (list (list (intern (concatenate 'string (symbol-name name) "-GUARDS") "ACL2S")
                     obligation)))))

(defun event-assumptions (event world)
  (case (access-event-tuple-type event)
    ((defthm defaxiom)
     (let ((name (car (event-names event))))
       (list (list name (theorem-with-corollaries name world)))))
    ((defun defuns)
     (mapcan (lambda (name)
               (and (logicp name world)
                    (cons (list name (defining-equation name world))
                          (guard-assumptions name world))))
             (event-names event)))
    (verify-guards
     (let ((name (cadr (access-event-tuple-form event))))
       (guard-assumptions (deref-macro-name name (macro-aliases world)) world)))))

(defun assumed-events (events)
  "A theorem that is skipped while a witness stands in for a function is a claim about that
witness, and may be false of it. Then nothing in that encapsulate has been proved."
  (let ((assumed (append (skipped-events events)
                         (remove 'defaxiom events :key #'access-event-tuple-type :test-not #'eq)))
        (earlier nil))
    (mapc (lambda (event)
            (if (and (eq (access-event-tuple-type event) 'encapsulate)
                     (cadr (access-event-tuple-form event)))
                (let ((inside (ldiff earlier (member (access-event-tuple-depth event) earlier
                                                     :key #'access-event-tuple-depth :test #'>=))))
                  (if (skipped-events inside) (setq assumed (append inside assumed)))))
            (setq earlier (cons event earlier)))
          events)
    (remove-if-not (lambda (event) (member event assumed)) events)))

(defun translated-assumptions (events)
  (let* ((world (w *the-live-state*))
         (all (remove-duplicates
               (mapcan (lambda (event) (event-assumptions event world)) (assumed-events events))
               :key #'cadr :test #'equal :from-end t)))
    (or (remove *t* all :key #'cadr :test #'equal) all)))

(defun assumptions-since (old-world)
  "A list of (name formula). Assuming a definition includes assuming that it terminates."
  (mapcar (lambda (entry) (list (car entry) (readable-term (cadr entry))))
          (translated-assumptions (events-since old-world))))

;;; What cannot be listed

; Each entry is (world . event): a skipped local event of a first pass that started from that world.
(defvar *vanished* nil)

(defun local-skip (events)
  (find-if #'access-event-tuple-local-p (skipped-events events)))

(around process-embedded-events (caller)
  (let* ((before (w *the-live-state*))
         (proving (not (ld-skip-proofsp *the-live-state*)))
         (results (multiple-value-list (proceed)))
         (event (and proving
                     (not (car results))
                     (member caller '(encapsulate-pass-1 certify-book))
                     (local-skip (events-since before)))))
    (if event (setq *vanished* (acons before event *vanished*)))
    (values-list results)))

; The names of theorems stated under skip-proofs itself, as opposed to replayed without proofs.
(defvar *postulates* nil)

(around defthm-fn (name)
  (if (get-global 'inside-skip-proofs *the-live-state*)
      (setq *postulates* (adjoin name *postulates*)))
  (proceed))

; ACL2 takes a skipped theorem to hold of every function that meets the proved constraints, so a
; functional instance can turn a harmless-looking postulate into nil.
(defvar *instantiated-postulate* nil)

(around translate-lmi/functional-instance (substn wrld)
  (let ((replaced (mapcar (lambda (pair) (deref-macro-name (car pair) (macro-aliases wrld)))
                          (remove-if-not #'consp (true-list-fix substn)))))
    (dolist (name *postulates*)
      (if (intersection replaced
                        (instantiable-ancestors (all-fnnames (theorem-with-corollaries name wrld)) wrld nil))
          (setq *instantiated-postulate* name))))
  (proceed))

(defun event-label (event)
  (or (car (event-names event)) (cadr (access-event-tuple-form event))))

(defun vanished-skip (old-world)
  "Consumes what has been seen so far, and judges the first passes that extended OLD-WORLD."
  (cdr (find-if (lambda (entry) (tailp old-world (car entry))) (shiftf *vanished* nil))))

(defun program-mode-fallback (events)
  "defdata and definec define helpers in program mode, but only a fallback has :normalize."
  (find-if (lambda (event)
             (and (eq (access-event-tuple-type event) 'defun)
                  (tree-occur-eq :normalize (access-event-tuple-form event))
                  (programp (event-label event) (w *the-live-state*))))
           (remove :program events :key #'access-event-tuple-symbol-class :test-not #'eq)))

(defun new-entries (global old-world world)
  (let ((old (global-val global old-world))
        (new (global-val global world)))
    (and (not (eq old new)) (set-difference-equal new old))))

(defun foreign-trust-tag (old-world world)
  "defdata uses one of ACL2s's tags in the user's own file. No other book may use any."
  (find-if (lambda (entry)
             (let ((old (assoc (car entry) (global-val 'ttags-seen old-world))))
               (or (null old) (some #'sysfile-p (set-difference-equal (cdr entry) (cdr old))))))
           (new-entries 'ttags-seen old-world world)))

(defun unproved-book (old-world world)
  "An entry is (full-name user-name short-name annotations . hash), with no hash if uncertified."
  (find-if (lambda (entry)
             (and (sysfile-p (car entry))
                  (or (null (cddddr entry)) (cdr (assoc :skipped-proofsp (cadddr entry))))))
           (new-entries 'include-book-alist-all old-world world)))

(defun unlisted-trust-since (old-world)
  "Why the events since OLD-WORLD must be rejected, or nil."
  (let* ((world (w *the-live-state*))
         (events (events-since old-world))
         (found nil))
    (cond ((setq found (or (vanished-skip old-world) (local-skip events)))
           (format nil "the proof of ~(~a~) is skipped locally, so it cannot be listed as an assumption"
                   (event-label found)))
          ((setq found (program-mode-fallback events))
           (format nil "ACL2s could not admit ~(~a~) to the logic, and defined it in program mode"
                   (event-label found)))
          ((setq found (shiftf *instantiated-postulate* nil))
           (format nil "a functional instance could apply the assumption ~(~a~) to any function" found))
          ((setq found (foreign-trust-tag old-world world))
           (format nil "the trust tag ~(~s~) is used beyond ACL2s's own books" (car found)))
          ((setq found (unproved-book old-world world))
           (format nil "the book ~a is not certified, or skips proofs" (cadr found)))
          ((global-val 'redef-seen world) "redefinition is switched on"))))

;;; Tests hold terms

(defun refuse-unless-term (form)
  "check and check= evaluate with state, where a macro such as defaxiom or ld would take effect."
  (multiple-value-bind (failed message)
      (translate-cmp form t nil t 'check (w *the-live-state*) (default-state-vars nil))
    (cond (failed (er hard 'check "~@0" message))
          ((member 'state (all-vars message)) (er hard 'check "A test cannot use state.")))))

(around acl2s::fcheck (form)
  (refuse-unless-term form)
  (proceed))

(around acl2s::fcheck= (form1 form2)
  (refuse-unless-term form1)
  (refuse-unless-term form2)
  (proceed))
