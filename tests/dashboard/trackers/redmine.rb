# Debian's Redmine on loopback, with a fresh database of the issues in items.json.
# It prints its port, an API key and a saved query's id, and ends when its input is closed.
require 'webrick'
require '/usr/share/redmine/config/environment'

ActiveRecord::Migration.verbose = false
ActiveRecord::Base.connection.migration_context.migrate
ActiveRecord::Base.descendants.each(&:reset_column_information)
Redmine::DefaultData::Loader.load('en')
Setting.rest_api_enabled = '1'
Setting.notified_events = []

admin = User.find_by_login('admin')
admin.update_columns(must_change_passwd: false)
admin.pref.update!(time_zone: 'UTC')
project = Project.create!(name: 'Shop', identifier: 'shop', is_public: true)
categories = %w[Cart Tills].map { |name| project.issue_categories.create!(name: name) }
version = project.versions.create!(name: '4.2')
severity = IssueCustomField.create!(
  name: 'Severity', field_format: 'list', possible_values: %w[Critical Major Minor],
  is_for_all: true, is_filter: true, trackers: Tracker.all
)
ids = ->(model) { model.all.to_h { |each| [each.name, each.id] } }
trackers, states = ids.(Tracker), ids.(IssueStatus)
items = JSON.parse(File.read(Redmine.root.join('items.json')))
Issue.insert_all!(items.map do |item|
  { id: item['id'], root_id: item['id'], lft: 1, rgt: 2, project_id: project.id,
    subject: item['title'], author_id: admin.id, is_private: item['private'],
    tracker_id: trackers.fetch(item['type']), status_id: states.fetch(item['state']),
    priority_id: IssuePriority.default.id, category_id: categories[item['id'] % 2].id,
    fixed_version_id: version.id, created_on: item['created'], closed_on: item['closed'],
    updated_on: item['closed'] || item['created'] }
end)
CustomValue.insert_all!(items.map do |item|
  { customized_type: 'Issue', customized_id: item['id'], custom_field_id: severity.id,
    value: item['severity'] }
end)
query = IssueQuery.create!(
  name: 'Features', project: project, user: admin,
  filters: { 'tracker_id' => { operator: '=', values: [trackers['Feature'].to_s] } }
)

server = WEBrick::HTTPServer.new(
  BindAddress: '127.0.0.1', Port: 0, AccessLog: [], DoNotReverseLookup: true,
  ServerName: '127.0.0.1', Logger: WEBrick::Log.new(File::NULL)
)
server.mount('/', Rack::Handler::WEBrick, Rails.application)
Thread.new { server.start }
$stdout.sync = true
puts({ port: server.config[:Port], key: admin.api_key, query: query.id }.to_json)
# Each line turns the API on (1) or off (0).
$stdin.each_line do |line|
  Setting.rest_api_enabled = line.strip
  puts 'done'
end
