# Sourced after common.sh: runs commands side by side, and prints the output of each in one piece.
#
# A software driver compiles shaders on one thread, so a single run of the tests leaves the other cores idle.

lane_count="$(getconf _NPROCESSORS_ONLN)"
lane_count=$((lane_count < 2 ? 2 : lane_count > 4 ? 4 : lane_count))
job_folder="$(mktemp -d)"
job_count=0

# Each job has a process group of its own, so that an interrupted script can end all that it started.
end_jobs() {
    local job
    for job in $(jobs -pr); do kill -- "-$job" 2> /dev/null || true; done
    rm -rf "$job_folder"
}
trap end_jobs EXIT

# Prints what the jobs that have ended wrote.
print_ended_jobs() {
    local log
    for log in "$job_folder"/*.ended; do
        if [ -f "$log" ]; then cat "$log" && rm "$log"; fi
    done
}

wait_for_jobs_until_at_most() {
    while [ "$(jobs -pr | wc -l)" -gt "$1" ]; do
        sleep 0.2
        print_ended_jobs
    done
    print_ended_jobs
}

# start_job NAME COMMAND...: starts the command once a lane is free.
start_job() {
    wait_for_jobs_until_at_most $((lane_count - 1))
    local log="$job_folder/$((job_count += 1))" started=$SECONDS
    echo "== Started: $1"
    set -m
    (
        # The inner shell keeps `set -e`, which a test of its status would turn off.
        set +e
        (set -e; "${@:2}") > "$log" 2>&1 < /dev/null
        if [ $? = 0 ]; then result=Passed; else result=FAILED; echo "FAILED: $1" >> "$job_folder/failures"; fi
        times > "$log.times"
        cpu="$(tail -n 1 "$log.times" | awk -F '[ms ]+' '{ printf "%d", 60 * ($1 + $3) + $2 + $4 }')"
        echo "== $result in $((SECONDS - started)) s, with $cpu s of CPU time: $1" >> "$log"
        mv "$log" "$log.ended"
    ) &
    set +m
}

# Waits for all jobs, and ends the script if any has failed.
finish_jobs() {
    wait_for_jobs_until_at_most 0
    if [ -f "$job_folder/failures" ]; then
        cat "$job_folder/failures"
        exit 1
    fi
}
