; Certifies a book, and reads what it claims out of the resulting world. Raw Lisp, loaded after
; audit.lisp.

(in-package "ACL2")

(defvar *installed-world* (w *the-live-state*))

(defun own-trust-tags ()
  "Each in a list of its own, which allows it to any number of books. Random testing has one while it runs."
  (mapcar #'list (cons :cgen-testing-driver-loop (strip-cars (global-val 'ttags-seen *installed-world*)))))

(defun note-book (name)
  (with-open-file (in (concatenate 'string name ".lisp") :external-format :latin-1)
    (let ((*readtable* *acl2-readtable*) (*package* (find-package "ACL2S")))
      (loop for form = (read in nil in) until (eq form in) do (note-written form)))))

; The skipped proofs and axioms that this allows are all found by audit.lisp.
(define-request :certify (name)
  (note-book name)
  (f-put-global 'inhibit-output-lst (remove 'error *valid-output-names*) state)
  (list (run-forms `((certify-book ,name ? nil :ttags ,(own-trust-tags) :skip-proofs-okp t
                                   :defaxioms-okp t :acl2x nil :pcert nil :useless-runes nil
                                   :write-port nil)))
        (unlisted-trust-since *installed-world*)))

; Takes in a referee's form as include-book would: without proofs, and without marking it skipped.
(define-request :state (form)
  (f-put-global 'skip-proofs-by-system t state)
  (run-forms (list form) :ld-skip-proofsp 'include-book))

(defun event-number (name world)
  (getpropc name 'absolute-event-number 0 world))

(defun new-functions (term world)
  (let ((last (max-absolute-event-number *installed-world*)))
    (remove-if (lambda (name) (<= (event-number name world) last)) (reverse (all-fnnames term)))))

(defun from-system-book-p (name world)
  (let ((then (lookup-world-index 'event (event-number name world) world)))
    (sysfile-p (car (global-val 'include-book-path then)))))

(defun describe-formula (name formula world &optional (position (event-number name world)))
  "(name meaning readable computed functions position). Meanings are equal if only variables' names differ."
  (let* ((term (logical-term formula))
         (computed (remove-guard-holders-weak formula nil))
         (numbered (loop for variable in (reverse (all-vars term))
                         for index from 1
                         collect (cons variable (intern (format nil "V~d" index) "ACL2S")))))
    (list name (substituted numbered term) (readable-term formula) (untranslated computed)
          (new-functions computed world) position)))

(defun describe-function (name world)
  "(formula constrained from-system), where the formula is all that its introduction says of it."
  (multiple-value-bind (shared axioms) (constraint-info name world)
    (when (unknown-constraints-p axioms)
      (error "The constraints of ~s are unknown." name))
    (list (describe-formula name (if shared (conjoin axioms) axioms) world)
          (or (and shared t) (not (getpropc name 'unnormalized-body nil world)))
          (and (from-system-book-p name world) t))))

(defun describe-functions (pending world)
  "The functions in PENDING and all that they reach, in the order of their introduction."
  (let ((found nil))
    (do () ((null pending))
      (let ((name (pop pending)))
        (unless (assoc name found)
          (push (cons name (describe-function name world)) found)
          (setq pending (append (fifth (cadr (car found))) pending)))))
    (strip-cdrs (stable-sort (sort found #'symbol< :key #'car) #'<
                             :key (lambda (entry) (event-number (car entry) world))))))

(defun describe-theorem (name world assumed)
  (let ((formula (getpropc name 'theorem nil world)))
    (and formula (list (describe-formula name formula world) (and (member name assumed) t)))))

; Gives (theorems functions assumptions trust-tags), with nil for a name that is no theorem.
(define-request :claims (names)
  (let* ((world (w state))
         (events (events-since *installed-world*))
         (assumed (mapcan (lambda (event) (copy-list (event-names event))) (assumed-events events)))
         (theorems (mapcar (lambda (name) (describe-theorem name world assumed)) names))
         (assumptions (loop for (name formula kind position) in (translated-assumptions events)
                            collect (list (describe-formula name formula world position) (eq kind :termination)))))
    (list theorems
          (describe-functions (loop for (formula) in (append theorems assumptions) append (fifth formula))
                              world)
          assumptions
          (strip-cars (global-val 'ttags-seen world)))))

; Whether STATEMENT, with its macros expanded, is the theorem called NAME.
(define-request :states (name statement)
  (run-forms '((set-ignore-ok t))) ; A book's own setting ends with the book.
  (multiple-value-bind (failed term)
      (translate-cmp statement t t t 'verify (w state) (default-state-vars nil))
    (and (not failed) (equal term (getpropc name 'theorem nil (w state))))))
