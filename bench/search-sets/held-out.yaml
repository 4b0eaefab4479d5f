# Model-labelled, before any tuning, and never tuned on: the benchmark prints none of its misses.
atlassian.com/jira:
  raise a ticket for the broken checkout: POST /rest/api/3/issue
  hand this issue over to Priya: PUT /rest/api/3/issue/{issueIdOrKey}/assignee
  move the issue to done: POST /rest/api/3/issue/{issueIdOrKey}/transitions
  find the issues that match this JQL: GET /rest/api/3/search, POST /rest/api/3/search
  log two hours of work on it: POST /rest/api/3/issue/{issueIdOrKey}/worklog
  what did people say in the comments of this issue: GET /rest/api/3/issue/{issueIdOrKey}/comment
  which projects can I see: GET /rest/api/3/project, GET /rest/api/3/project/search
  attach a screenshot to the issue: POST /rest/api/3/issue/{issueIdOrKey}/attachments
  who is watching this issue: GET /rest/api/3/issue/{issueIdOrKey}/watchers
  what versions does the project have: GET /rest/api/3/project/{projectIdOrKey}/versions, GET /rest/api/3/project/{projectIdOrKey}/version
asana.com:
  add a task to buy the domain: POST /tasks
  mark that task as complete: PUT /tasks/{task_gid}
  what tasks are in the launch project: GET /projects/{project_gid}/tasks, GET /tasks
  break this down with a subtask: POST /tasks/{task_gid}/subtasks
  comment on the task: POST /tasks/{task_gid}/stories
  which workspaces am I part of: GET /workspaces
  make a copy of the project: POST /projects/{project_gid}/duplicate
  who is on the design team: GET /teams/{team_gid}/users, GET /teams/{team_gid}/team_memberships
  take the urgent tag off this task: POST /tasks/{task_gid}/removeTag
  what does this task depend on: GET /tasks/{task_gid}/dependencies
zoom.us:
  schedule a meeting for Friday: POST /users/{userId}/meetings
  what meetings do I have coming up: GET /users/{userId}/meetings
  call off the meeting: DELETE /meetings/{meetingId}
  change the start time of my meeting: PATCH /meetings/{meetingId}
  where is the recording of that meeting: GET /meetings/{meetingId}/recordings
  who attended yesterday's meeting: GET /past_meetings/{meetingUUID}/participants, GET /report/meetings/{meetingId}/participants, GET /metrics/meetings/{meetingId}/participants
  sign someone up for the webinar: POST /webinars/{webinarId}/registrants
  add a new hire as a user: POST /users
  set up a poll in the meeting: POST /meetings/{meetingId}/polls
  show my voicemails: GET /phone/users/{userId}/voice_mails
spotify.com:
  what song is on right now: GET /me/player/currently-playing, GET /me/player
  skip this song: POST /me/player/next
  turn the volume down: PUT /me/player/volume
  start a new playlist for the road trip: POST /users/{user_id}/playlists
  put this track in my playlist: POST /playlists/{playlist_id}/tracks
  what albums has this artist released: GET /artists/{id}/albums
  what have I been listening to recently: GET /me/player/recently-played
  stop following that artist: DELETE /me/following
  recommend some music like this: GET /recommendations
  which devices can I play on: GET /me/player/devices
linode.com:
  launch a new Linode: POST /linode/instances
  restart my instance: POST /linode/instances/{linodeId}/reboot
  power off the Linode: POST /linode/instances/{linodeId}/shutdown
  show my past invoices: GET /account/invoices
  contact support about an outage: POST /support/tickets
  make this volume bigger: POST /volumes/{volumeId}/resize
  what buckets do I have: GET /object-storage/buckets
  get rid of a DNS record: DELETE /domains/{domainId}/records/{recordId}
  what rules does my firewall have: GET /networking/firewalls/{firewallId}/rules
  how much network transfer have I used: GET /account/transfer, GET /linode/instances/{linodeId}/transfer
