# Written by completions/generate; change that, not this.

complete -c ipcrm -f
complete -c ipcrm -s m -l shmem-id -r -f -d 'a segment, by id'
complete -c ipcrm -s M -l shmem-key -r -f -d 'a segment, by key'
complete -c ipcrm -s q -l queue-id -r -f -d 'a queue, by id'
complete -c ipcrm -s Q -l queue-key -r -f -d 'a queue, by key'
complete -c ipcrm -s s -l semaphore-id -r -f -d 'a semaphore set, by id'
complete -c ipcrm -s S -l semaphore-key -r -f -d 'a semaphore set, by key'
complete -c ipcrm -s a -l all -f -a "(__fish_append , (printf '%s\n' shm sem msg 2>/dev/null))" -d 'all objects, or all of these types'
complete -c ipcrm -s n -l dry-run -d 'say what would go, and remove nothing'
complete -c ipcrm -s v -l verbose -d 'name each object as it goes'
complete -c ipcrm -s h -l help -d 'show this help'
complete -c ipcrm -s V -l version -d 'show the version'
complete -c ipcrm -n __fish_is_first_token -f -a "(printf '%s\n' shm sem msg 2>/dev/null)"
